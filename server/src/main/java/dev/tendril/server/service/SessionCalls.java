package dev.tendril.server.service;

import dev.tendril.thrift.Tendril;

/** The root of {@link NativeService}, whose one interface is implemented a topic to a class. */
abstract class SessionCalls implements Tendril.Iface {
  final NativeSession session;

  SessionCalls(NativeSession session) {
    this.session = session;
  }
}
