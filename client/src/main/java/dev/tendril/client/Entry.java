package dev.tendril.client;

import java.util.Map;

/**
 * One value of an export, in exactly its stored type, which may also be {@link Integer}, {@link
 * Float} or {@link Tag}. Only a link has properties.
 */
public record Entry(long record, String key, Object value, Map<String, Object> properties) {}
