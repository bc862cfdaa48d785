package dev.tendril.storage;

import dev.tendril.graph.Internal;

/**
 * Names a commit, so that a cluster makes it at most once however often it is sent.
 *
 * @param sender is used for one request at a time, and by nobody else
 * @param number rises with each new request of the sender
 */
@Internal
public record RequestId(String sender, long number) {}
