package com.cinchapi.lib.config.read;

/** Stands in for a type that the stock driver names. */
public interface Interpreter {}
