/**
 * Tendril's native service.
 *
 * Connect over TCP (port 1717 by default) with the strict binary protocol, no framing, and the
 * multiplexed service name "tendril". A connection is a session: call login first, then make one
 * call at a time. From beginTransaction until its end, every call on the connection belongs to that
 * transaction; outside one, each call is atomic on its own.
 *
 * Times are microseconds since the Unix epoch. docs/limits.md lists the limits.
 */
namespace java dev.tendril.thrift
namespace * tendril

enum ErrorCode {
  /** The request is wrong, and nothing was changed. */
  INVALID = 1,
  /** The connection has not logged in, or the name or password is wrong. */
  UNAUTHENTICATED = 2,
  /** Another commit changed something that the transaction used. Run it again. */
  CONFLICT = 3,
  /** The transaction sat idle too long and was aborted. */
  EXPIRED = 4,
  /** The request or its result is past a limit, and nothing was changed. */
  LIMIT = 5,
  /** The server cannot serve this now, and nothing was changed. */
  UNAVAILABLE = 6,
  /** The server or its disk failed. A write may or may not have been stored. */
  FAILED = 7,
  /** The user has no right to do this. */
  FORBIDDEN = 8,
}

exception TendrilError {
  1: ErrorCode code,
  2: string message,
}

/** Numbers of equal value are one value, whatever their type. */
union Value {
  1: bool flag,
  2: i64 whole,
  3: double real,
  4: string text,
  5: i64 timestamp,
  /** The record that this value points at. */
  6: i64 link,
  /** The narrower types that Concourse's drivers write. Only exportPage answers with them. */
  7: i32 int32,
  8: double float32,
  9: string tag,
}

struct Login {
  1: required string user,
  2: required string password,
  /** The database within the server. Absent means "default". */
  3: optional string environment,
  /** Refuse an environment that does not exist, instead of creating it. */
  4: optional bool mustExist,
  /** In a cluster, read what this node has, which may be out of date, without asking the leader. */
  5: optional bool localReads,
}

/** A place in the order of links: by key, then by the id of the record at the far end. */
struct LinkPosition {
  1: required string key,
  2: required i64 record,
}

struct LinkOptions {
  /** Read as of this time. Absent means now. */
  1: optional i64 time,
  /** Only links under this key. */
  2: optional string key,
  /** At most this many links for each record. */
  3: optional i32 limit,
  /** Only links after this one. Pass the last link of a page to get the next page. */
  4: optional LinkPosition after,
}

struct ReadOptions {
  /** Read as of this time. Absent means now. */
  1: optional i64 time,
  /** Only these keys, which for get may navigate, as in "friends.name". Absent means all. */
  2: optional list<string> keys,
}

/** Key to the records at the far end, ids ascending. Keys with no links are left out. */
typedef map<string, list<i64>> Links

/** Key to its values, oldest first. Keys with no values are left out. */
typedef map<string, list<Value>> Fields

enum Operation {
  /** Adds value to key. With properties, value must be a link, and they replace the link's own. */
  ADD = 1,
  /** Removes value from key. */
  REMOVE = 2,
  /** Makes value the only one of key. */
  SET = 3,
  /** Removes the values of key, or of every key if it is absent. Incoming links stay. */
  CLEAR = 4,
  /** Removes the record's values and the links that point at it. */
  DELETE = 5,
}

struct Write {
  1: required Operation operation,
  2: required i64 record,
  3: optional string key,
  4: optional Value value,
  5: optional map<string, Value> properties,
}

struct WriteResult {
  /** For each write, whether it changed anything. */
  1: list<bool> changed,
  /** The time of the commit. Absent inside a transaction. */
  2: optional i64 time,
}

struct LinkProperties {
  /** Absent when there is no such link. */
  1: optional map<string, Value> properties,
}

struct SortKey {
  1: required string key,
  2: optional bool descending,
}

/** docs/queries.md describes conditions. */
struct FindOptions {
  /** Read as of this time. Absent means now. */
  1: optional i64 time,
  /** The value of each $name in the condition, so that none has to be quoted into it. */
  2: optional map<string, Value> parameters,
  /** Sort by these keys, then by id. */
  3: optional list<SortKey> order,
  4: optional i32 skip,
  5: optional i32 limit,
}

struct Found {
  1: list<i64> records,
  /** The planner's choices, for people. */
  2: list<string> plan,
  3: i64 valuesRead,
  4: i64 linksFollowed,
}

struct Calculated {
  /** Absent when there was nothing to calculate with. */
  1: optional Value value,
}

/** A value added to a field or removed from it. */
struct Event {
  /** Absent for the transaction's own writes. */
  1: optional i64 time,
  2: bool added,
  3: string key,
  4: Value value,
  5: map<string, Value> properties,
  6: i64 record,
}

/** A derived value that a commit moved. An absent side is no value. */
struct DerivedChange {
  1: i64 record,
  2: string key,
  3: optional Value before,
  4: optional Value after,
}

struct Commit {
  1: i64 time,
  2: list<Event> events,
  3: list<DerivedChange> derived,
}

struct CompactOptions {
  /** Drops older history for good, in every environment. Absent keeps all. */
  1: optional i64 keepHistorySeconds,
}

struct CompactReport {
  1: i64 diskBytesBefore,
  2: i64 diskBytesAfter,
  3: i64 prunedFacts,
  /** The environments whose index the heap had no room to repack. */
  4: list<string> notRepacked,
  /** The earliest time that can be read, if history has ever been pruned. */
  5: optional i64 horizon,
}

struct CheckReport {
  /** The problems that stand, of which the first 100 are listed. */
  1: i64 count,
  2: list<string> problems,
  3: list<string> mended,
}

struct WatchOptions {
  /** Only changes in this record, and to links that point at it. */
  1: optional i64 record,
  /** Only changes under these keys. */
  2: optional list<string> keys,
  /** How long to wait for a commit, up to a minute. The default is not at all. */
  3: optional i32 waitMillis,
}

struct WatchPage {
  1: list<Commit> commits,
  /** No commit up to this time is left out. Give it as the next call's since. */
  2: i64 through,
  /** Later commits have been made already, so call again even if this page is empty. */
  3: bool more,
}

enum Direction {
  OUT = 1,
  IN = 2,
  BOTH = 3,
}

/** For every graph call; each ignores what it has no use for. docs/graph.md describes them. */
struct GraphOptions {
  /** Read as of this time. Absent means now. */
  1: optional i64 time,
  /** Only links under these keys. Absent means all. Ancestry needs exactly one. */
  2: optional list<string> keys,
  /** Absent means OUT. */
  3: optional Direction direction,
  4: optional i32 maxHops,
  /** Pass only through records that meet this condition. */
  5: optional string condition,
  6: optional map<string, Value> parameters,
  /** Add up this link property in place of hops. */
  7: optional string weight,
  /** At most this many paths (absent: 1), records or components (absent: all). */
  8: optional i32 limit,
  /** The query's budget. Memory cannot be raised above the server's default. */
  9: optional i64 timeoutMillis,
  10: optional i64 memoryBytes,
  /** For rank. Absent means 0.85, and until it converges. */
  11: optional double damping,
  12: optional i32 iterations,
}

struct Paths {
  /** Absent when there is no path. */
  1: optional double cost,
  2: list<list<i64>> paths,
}

struct Score {
  1: i64 record,
  2: double value,
}

struct LinkName {
  1: i64 source,
  2: string key,
  3: i64 target,
}

struct Subgraph {
  1: list<i64> records,
  2: list<LinkName> links,
}

struct Components {
  /** Of every component, largest first. */
  1: list<i32> sizes,
  /** Of the first options.limit components. */
  2: list<list<i64>> members,
}

struct Degrees {
  /** Each degree with the number of records that have it. */
  1: map<i32, i32> histogram,
  /** The options.limit highest. */
  2: list<Score> top,
}

/** Additions for a bulk load. */
struct LoadPart {
  /**
   * Links with no properties, 20 big-endian bytes each: the source (i64), the target (i64), and the
   * key's place in keys (i32).
   */
  1: optional binary links,
  2: optional list<string> keys,
  /** ADD writes, taken after links. */
  3: optional list<Write> writes,
}

struct ExportPage {
  /** ADD writes that make the page's records again, by ascending record. */
  1: list<Write> writes,
  /** Where the next page starts. Absent after the last. */
  2: optional i64 nextRecord,
}

enum Access {
  NONE = 1,
  READ = 2,
  /** Includes READ. */
  WRITE = 3,
}

struct User {
  1: string name,
  /** May write everywhere and manage users. */
  2: bool admin,
  /** Environment to access. */
  3: map<string, Access> grants,
}

/** What is absent stays as it is. */
struct UserChange {
  1: required string name,
  /** The user is new, and needs a password. Otherwise the user must exist. */
  2: optional bool create,
  3: optional string password,
  4: optional bool admin,
  /** Changes these grants and leaves the others. */
  5: optional map<string, Access> grants,
  6: optional bool remove,
}

/**
 * Names a commit, so that a cluster makes it at most once however often it is sent, to whichever
 * node. A single server refuses it.
 */
struct RequestId {
  /** Up to 64 characters, chosen at random, and used for one request at a time. */
  1: required string sender,
  /** Rises with each new request of the sender. */
  2: required i64 number,
}

enum Role {
  /** Not in a cluster. */
  SINGLE = 1,
  LEADER = 2,
  /** It passes writes on to the leader. */
  FOLLOWER = 3,
}

struct NodeStatus {
  1: string id,
  /** Where the other nodes reach it. */
  2: string address,
  3: bool leads,
  /** How many entries of the log have taken effect on it. Absent if it does not answer. */
  4: optional i64 applied,
}

service Tendril {
  /** Opens the session. A second login aborts the connection's transaction. */
  void login(1: Login login) throws (1: TendrilError error),

  /** Who links to the record. */
  Links trace(1: i64 record, 2: LinkOptions options) throws (1: TendrilError error),

  /** Where the record links. */
  Links follows(1: i64 record, 2: LinkOptions options) throws (1: TendrilError error),

  /** trace for each record, in the order asked, all at one moment. */
  list<Links> traceMany(1: list<i64> records, 2: LinkOptions options)
      throws (1: TendrilError error),

  /** follows for each record, in the order asked, all at one moment. */
  list<Links> followsMany(1: list<i64> records, 2: LinkOptions options)
      throws (1: TendrilError error),

  /** The values of each record, in the order asked, all at one moment. */
  list<Fields> get(1: list<i64> records, 2: ReadOptions options) throws (1: TendrilError error),

  /** The properties of one link. options.keys picks among them. */
  LinkProperties properties(1: i64 source, 2: string key, 3: i64 target, 4: ReadOptions options)
      throws (1: TendrilError error),

  /** The records that meet a condition, by ascending id unless an order is given. */
  Found find(1: string condition, 2: FindOptions options) throws (1: TendrilError error),

  /** The records that hold exactly one of the values under the key, ascending. Case counts. */
  list<i64> lookup(1: string key, 2: list<Value> values, 3: ReadOptions options)
      throws (1: TendrilError error),

  /**
   * "sum", "avg", "count", "min" or "max" of a key, over the records that find would give, or over
   * all if the condition is absent.
   */
  Calculated calculate(1: string calculation, 2: string key, 3: string condition,
      4: FindOptions options) throws (1: TendrilError error),

  /** The changes to a record up to options.time, oldest first. */
  list<Event> history(1: i64 record, 2: ReadOptions options) throws (1: TendrilError error),

  /** Merges the other records into the first. False, with no change, if they cannot be merged. */
  bool consolidate(1: list<i64> records) throws (1: TendrilError error),

  /** The best paths between two records: fewest hops, or least weight. */
  Paths paths(1: i64 source, 2: i64 target, 3: GraphOptions options) throws (1: TendrilError error),

  /** The record and all that it reaches, nearest first, with hops or least weight. */
  list<Score> reach(1: i64 record, 2: GraphOptions options) throws (1: TendrilError error),

  /** What reach gives, with all the links among it. */
  Subgraph subgraph(1: i64 record, 2: GraphOptions options) throws (1: TendrilError error),

  Components components(1: bool strong, 2: GraphOptions options) throws (1: TendrilError error),

  /** PageRank, highest first. */
  list<Score> rank(1: GraphOptions options) throws (1: TendrilError error),

  Degrees degrees(1: GraphOptions options) throws (1: TendrilError error),

  /** Each record before those that it links to, or for IN after them. A cycle is an error. */
  list<i64> topologicalOrder(1: GraphOptions options) throws (1: TendrilError error),

  /** Some cycle, from a record round to it again. Empty if there is none. */
  list<i64> cycle(1: GraphOptions options) throws (1: TendrilError error),

  /** Declares that links under the key may never form a cycle, or drops that. False if no change. */
  bool setAcyclic(1: string key, 2: bool acyclic) throws (1: TendrilError error),

  list<string> acyclicKeys() throws (1: TendrilError error),

  /** Links point from child to parent, and a record is its own ancestor. */
  bool isAncestor(1: i64 candidate, 2: i64 head, 3: GraphOptions options)
      throws (1: TendrilError error),

  /** The highest ancestor that meets options.condition. Empty if there is none. */
  list<i64> findAncestor(1: i64 head, 2: GraphOptions options) throws (1: TendrilError error),

  list<i64> mergeBases(1: i64 one, 2: i64 other, 3: GraphOptions options)
      throws (1: TendrilError error),

  /** What head reaches and none of have does, ancestors first. */
  list<i64> missing(1: i64 head, 2: list<i64> have, 3: GraphOptions options)
      throws (1: TendrilError error),

  /** The most links on any way from the record to a root. */
  i32 height(1: i64 record, 2: GraphOptions options) throws (1: TendrilError error),

  /** Makes the key a derived key, or gives it a new formula. False if it had this one. */
  bool defineKey(1: string key, 2: string formula) throws (1: TendrilError error),

  /** Drops a derived key that no other uses. False if there is none of that name. */
  bool undefineKey(1: string key) throws (1: TendrilError error),

  /** Each derived key's formula. */
  map<string, string> definitions() throws (1: TendrilError error),

  /** Whole commits after a time, oldest first: a long poll. Start from now(). */
  WatchPage watch(1: i64 since, 2: WatchOptions options) throws (1: TendrilError error),

  /** Applies the writes in order, all or none. Outside a transaction they are on disk on return. */
  WriteResult write(1: list<Write> writes, 2: RequestId id) throws (1: TendrilError error),

  /**
   * The record that each text names: the one that holds it under the key, or else an unused id that
   * depends only on the key and the text. Within one load, different texts get different records.
   */
  list<i64> identify(1: string key, 2: list<string> texts) throws (1: TendrilError error),

  /**
   * Adds to this connection's bulk load. It is committed by finishLoad, and in parts before that if
   * it is large. It never removes a value, so it can safely be run again. Not in a transaction.
   */
  void load(1: LoadPart part) throws (1: TendrilError error),

  /** Commits the rest of the load. Gives counts: links, repeats, existingLinks and more. */
  map<string, i64> finishLoad() throws (1: TendrilError error),

  /** Some whole records from firstRecord upwards. Give a time, so that all pages agree. */
  ExportPage exportPage(1: i64 firstRecord, 2: ReadOptions options)
      throws (1: TendrilError error),

  /** ADD writes that make these records again. */
  list<Write> exportRecords(1: list<i64> records, 2: ReadOptions options)
      throws (1: TendrilError error),

  /** The keys that hold a value in some record. */
  list<string> keys(1: ReadOptions options) throws (1: TendrilError error),

  /** The keys that have ever held a value, and the derived ones. It reads no records. */
  list<string> knownKeys() throws (1: TendrilError error),

  /** Starts a serializable transaction. It is aborted if the connection closes. */
  void beginTransaction() throws (1: TendrilError error),

  /**
   * Commits and returns the commit's time. The transaction is over, also after an error. With an id
   * and no open transaction, gives the time of that commit, or CONFLICT if it was never made.
   */
  i64 commitTransaction(1: RequestId id) throws (1: TendrilError error),

  /** Drops the transaction, or the uncommitted part of the load, if there is one. */
  void abortTransaction() throws (1: TendrilError error),

  /** A time after every finished commit and before every commit not yet begun. */
  i64 now() throws (1: TendrilError error),

  /** Counts for the environment: records, links, indexBytes and more. */
  map<string, i64> stats() throws (1: TendrilError error),

  /** For admins. Merges segments and repacks every index, while other calls go on. */
  CompactReport compact(1: CompactOptions options) throws (1: TendrilError error),

  /** For admins. Compares all that is stored and derived, and can rebuild what disagrees. */
  CheckReport check(1: bool repair) throws (1: TendrilError error),

  /** For admins. Backs up into a new or empty folder on the server's machine. Gives its bytes. */
  i64 backup(1: string folder) throws (1: TendrilError error),

  /** What this server is. It needs no login. */
  Role role() throws (1: TendrilError error),

  /** For admins. The cluster's members, as this node finds them. */
  list<NodeStatus> nodes() throws (1: TendrilError error),

  /** For admins. Adds the waiting node ID=HOST:PORT. False if it was a member. */
  bool addNode(1: string node) throws (1: TendrilError error),

  /** For admins. False if it was no member. */
  bool removeNode(1: string id) throws (1: TendrilError error),

  /** Every user for an admin, and for others only themselves. */
  list<User> users() throws (1: TendrilError error),

  /** For admins, except that anyone may change their own password, which ends their sessions. */
  void changeUser(1: UserChange change) throws (1: TendrilError error),
}
