package dev.tendril.server.cluster;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.storage.DatabaseException;
import dev.tendril.storage.DatabaseException.Reason;
import dev.tendril.storage.Replica;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.protocol.Message;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the doors need of a cluster: fresh reads, and the way to the leader. Thread-safe. */
public final class Node implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Node.class);

  /** A call waits out an election, so that a client with one address need not fail. */
  private static final Duration TIME_FOR_A_LEADER = Duration.ofSeconds(5);

  private static final Duration TIME_TO_CATCH_UP = Duration.ofSeconds(30);
  private static final long LOOK_MILLIS = 20;

  private final NodeSetup setup;
  private final Replica replica;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          new ThreadFactoryBuilder().setNameFormat("tendril-peer-%d").setDaemon(true).build());
  private final Map<Topic, UnaryOperator<byte[]>> answers = new ConcurrentHashMap<>();
  private final SharedRuns<Boolean> catchingUp = new SharedRuns<>(this::catchUpOnce);
  private final LogFollower follower;
  private final Peers peers;
  private final Raft raft;
  private final Membership membership;
  private volatile boolean isClosing;
  private volatile boolean hasCaughtUp;

  /** A member as this node finds it. It has no sequence if it does not answer. */
  public record Status(Member member, boolean leads, OptionalLong sequence) {}

  /** Opens the port for other nodes. A new node returns only once it is a member. */
  public Node(NodeSetup setup, Replica replica) throws IOException {
    this.setup = setup;
    this.replica = replica;
    Identity identity = Identity.read(replica.folder()).orElse(null);
    checkArgument(
        identity == null || identity.id().equals(setup.id()),
        "this directory belongs to the node '%s'",
        identity == null ? "" : identity.id());
    Raft.checkPort(setup.self());
    RaftProperties properties = RatisSettings.properties(setup, replica.folder());
    Parameters parameters = RatisSettings.parameters(setup);
    peers = new Peers(properties, parameters, threads);
    Admission admission = new Admission(setup, replica, peers);
    if (identity == null && !replica.isBlank()) {
      identity = admission.foundOnOwnData();
    }
    follower = new LogFollower(replica, this::receive, setup.halt());
    raft = new Raft(setup.self(), identity, follower, properties, parameters, replica.folder());
    membership = new Membership(setup, replica, raft, peers);
    try {
      join(identity, admission);
    } catch (IOException | RuntimeException e) {
      isClosing = true;
      try (raft) {
        throw e;
      }
    }
    answerOwnTopics();
    replica.proposeTo(raft);
    threads.execute(new PeerWatch(setup, raft, peers));
    threads.execute(this::catchUpAfterStart);
  }

  /** Has {@code answer} take the calls that other nodes pass on while this one leads. */
  public void answer(Topic topic, UnaryOperator<byte[]> answer) {
    answers.put(topic, answer);
  }

  /** Whether this node leads, as far as it knows. */
  public boolean leads() {
    return raft.leads();
  }

  /** Whether it knows of a leader, and has caught up since it started. */
  public boolean isReady() {
    return hasCaughtUp && hasLeader();
  }

  /** Whether it knows of a leader. */
  public boolean hasLeader() {
    return raft.leader().isPresent();
  }

  /** The database's side of this node. */
  public Replica replica() {
    return replica;
  }

  /**
   * Returns once this node has all that was committed before the call, which makes the reads that
   * follow linearizable.
   *
   * @throws DatabaseException UNAVAILABLE if no majority confirms that
   */
  public void catchUp() {
    catchingUp.get();
  }

  /** For a local read of the past, which must not be answered from an earlier state. */
  public void catchUpTo(long time) {
    if (time > replica.appliedTime()) {
      catchUp();
    }
  }

  /**
   * Has the leader answer, which may be this node.
   *
   * @throws DatabaseException UNAVAILABLE if none got the question, or FAILED if one may have
   */
  public byte[] askLeader(Topic topic, byte[] question) {
    long start = System.nanoTime();
    BooleanSupplier hasTime =
        topic == Topic.READ_INDEX ? Peers.within(TIME_TO_CATCH_UP) : () -> true;
    DatabaseException doubt = null;
    String obstacle = "it knows of no leader";
    do {
      Optional<Member> leader = raft.leader();
      try {
        if (leader.isPresent()) {
          return leader.get().id().equals(setup.id())
              ? answerHere(topic, question)
              : peers.ask(
                  leader.get(),
                  raft.group(),
                  topic,
                  question,
                  () -> raft.leader().equals(leader) && hasTime.getAsBoolean());
        }
      } catch (Letter.Undelivered e) {
        obstacle = String.valueOf(e.getMessage());
      } catch (DatabaseException e) {
        if (e.reason() != Reason.FAILED) {
          throw e;
        } else if (topic != Topic.READ_INDEX) {
          doubt =
              new DatabaseException(
                  Reason.FAILED, e.getMessage() + "; a change may or may not have been made");
        }
        if (doubt != null && topic.isAClientsCall()) {
          throw doubt;
        }
      }
      Uninterruptibles.sleepUninterruptibly(LOOK_MILLIS, TimeUnit.MILLISECONDS);
    } while (System.nanoTime() - start < TIME_FOR_A_LEADER.toNanos() && raft.isRunning());
    throw doubt != null
        ? doubt
        : unavailable(
            raft.isRunning()
                ? "cannot reach a majority of its cluster (" + obstacle + ")"
                : "has left its cluster");
  }

  /** Each member, in the order of their ids. */
  public List<Status> status() {
    Optional<Member> leader = raft.leader();
    return raft.members().stream()
        .map(
            member ->
                CompletableFuture.supplyAsync(
                    () ->
                        new Status(
                            member,
                            leader.equals(Optional.of(member)),
                            membership.sequenceOf(member)),
                    threads))
        .toList()
        .stream()
        .map(CompletableFuture::join)
        .toList();
  }

  /** Adds a node that is waiting, once it has all the data. False if it was a member. */
  public boolean add(Member member) {
    return Boolean.parseBoolean(askLeader(Topic.ADD, member.toString()));
  }

  /** False if there is no such member. */
  public boolean remove(String id) {
    // Asked beforehand, since the leader may have to be told twice.
    boolean isMember = raft.members().stream().anyMatch(member -> member.id().equals(id));
    return Boolean.parseBoolean(askLeader(Topic.REMOVE, id)) || isMember;
  }

  /** Before the database is closed. */
  @Override
  public void close() throws IOException {
    isClosing = true;
    try (raft;
        peers) {
      if (raft.leads()) {
        raft.handOver();
      }
    } catch (Letter.Undelivered e) {
      LOG.info("No other node took over at once: {}", e.getMessage());
    }
  }

  private void join(@Nullable Identity known, Admission admission) throws IOException {
    Identity identity = known == null ? admission.foundOrJoin() : known;
    if (known == null) {
      raft.enter(identity);
    }
    if (identity.stage() == Identity.Stage.FOUNDING) {
      admission.confirmSoleFounder(identity, raft);
    }
    // A node that joins needs these already, while it is sent its snapshot.
    threads.execute(new LogKeeper(setup, raft, follower, membership.changing, () -> isClosing));
    threads.execute(new Abdication(raft, membership));
    if (identity.stage() != Identity.Stage.MEMBER) {
      admission.complete(
          identity,
          () -> hasLeader() && raft.members().contains(setup.self()) && replica.sequence() > 0);
    }
    for (Member member : raft.members()) {
      checkArgument(
          !member.id().equals(setup.id()) || member.equals(setup.self()),
          "the cluster knows this node as %s; to move it, start an empty node in its place",
          member);
    }
  }

  private void answerOwnTopics() {
    SharedRuns<Long> readIndex = new SharedRuns<>(raft::readIndex);
    answerInWords(Topic.READ_INDEX, unused -> readIndex.get());
    answerInWords(Topic.STATUS, unused -> membership.ownStatus());
    answerInWords(Topic.MAKE_ROOM, member -> membership.makeRoom(Member.parse(member)));
    answerInWords(Topic.ADD, member -> membership.add(Member.parse(member)));
    answerInWords(Topic.REMOVE, membership::remove);
    answer(
        Topic.PASS_ON,
        bytes -> {
          Letter inner = Letter.read(bytes);
          return askLeader(Topic.valueOf(inner.subject()), inner.body());
        });
  }

  private void answerInWords(Topic topic, Function<String, Object> answer) {
    answer(topic, question -> answer.apply(new String(question, UTF_8)).toString().getBytes(UTF_8));
  }

  private String askLeader(Topic topic, String question) {
    return new String(askLeader(topic, question.getBytes(UTF_8)), UTF_8);
  }

  private CompletableFuture<Message> receive(Message message) {
    Letter question = Letter.read(message.getContent().toByteArray());
    return CompletableFuture.supplyAsync(
        () ->
            Letter.answer(() -> answerHere(Topic.valueOf(question.subject()), question.body()))
                .message(),
        threads);
  }

  private byte[] answerHere(Topic topic, byte[] question) {
    UnaryOperator<byte[]> answer = answers.get(topic);
    if (answer == null || (topic.isForTheLeader() && !raft.leads())) {
      throw new Letter.Undelivered("'" + setup.id() + "' is starting, or no longer leads");
    }
    return answer.apply(question);
  }

  private void catchUpAfterStart() {
    while (!hasCaughtUp && raft.isRunning()) {
      try {
        hasCaughtUp = catchUpOnce();
      } catch (DatabaseException e) {
        Uninterruptibles.sleepUninterruptibly(LOOK_MILLIS, TimeUnit.MILLISECONDS);
      }
    }
  }

  private boolean catchUpOnce() {
    long index = Long.parseLong(askLeader(Topic.READ_INDEX, ""));
    long start = System.nanoTime();
    try {
      while (!follower.awaitApplied(index, LOOK_MILLIS)) {
        if (System.nanoTime() - start
            > (hasLeader() ? TIME_TO_CATCH_UP : TIME_FOR_A_LEADER).toNanos()) {
          throw unavailable("is still catching up with its cluster");
        }
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unavailable("is stopping");
    }
  }

  private DatabaseException unavailable(String why) {
    return new DatabaseException(
        Reason.UNAVAILABLE,
        "the node '"
            + setup.id()
            + "' "
            + why
            + ", and nothing was changed; try again, or another node");
  }
}
