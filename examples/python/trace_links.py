"""Logs in, links and traces. First generate the client, beside this file:

    thrift --gen py -out . tendril.thrift
    TENDRIL_PASSWORD=... python3 trace_links.py [HOST [PORT]]
"""

import os
import sys

from thrift.protocol.TBinaryProtocol import TBinaryProtocol
from thrift.protocol.TMultiplexedProtocol import TMultiplexedProtocol
from thrift.transport.TSocket import TSocket
from thrift.transport.TTransport import TBufferedTransport

from tendril import Tendril
from tendril.ttypes import LinkOptions, Login, Operation, TendrilError, Value, Write

host = sys.argv[1] if len(sys.argv) > 1 else "localhost"
port = int(sys.argv[2]) if len(sys.argv) > 2 else 1717

transport = TBufferedTransport(TSocket(host, port))
client = Tendril.Client(TMultiplexedProtocol(TBinaryProtocol(transport), "tendril"))
transport.open()
try:
    client.login(Login("admin", os.environ["TENDRIL_PASSWORD"], environment="example"))
    links = [Write(Operation.ADD, source, "depends", Value(link=3)) for source in (1, 2)]
    client.write(links, id=None)
    print(client.trace(3, LinkOptions()))  # {'depends': [1, 2]}
except TendrilError as error:
    sys.exit(error.message)
finally:
    transport.close()
