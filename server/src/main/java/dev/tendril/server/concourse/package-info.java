/**
 * The door for Concourse's drivers. Its hundreds of method names follow a small grammar, so {@code
 * Methods} expands that grammar, {@code Call} decodes the arguments that a name implies, and each
 * of about thirty verbs is written once.
 */
@NullMarked
package dev.tendril.server.concourse;

import org.jspecify.annotations.NullMarked;
