package dev.tendril.server.concourse;

import java.util.List;

/**
 * One of Concourse's methods.
 *
 * @param arguments their names, in the order of their field ids from 1
 * @param faults what it declares, in the order of their field ids from 1
 */
record Method(String name, String verb, List<String> arguments, List<Fault> faults) {
  boolean has(String argument) {
    return arguments.contains(argument);
  }
}
