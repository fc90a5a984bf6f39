package org.msebudget.cli.broker;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.apache.kafka.common.Endpoint;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.NotEnoughReplicasException;
import org.apache.kafka.common.errors.SecurityDisabledException;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.authorizer.AclCreateResult;
import org.apache.kafka.server.authorizer.AclDeleteResult;
import org.apache.kafka.server.authorizer.Action;
import org.apache.kafka.server.authorizer.AuthorizableRequestContext;
import org.apache.kafka.server.authorizer.AuthorizationResult;
import org.apache.kafka.server.authorizer.Authorizer;
import org.apache.kafka.server.authorizer.AuthorizerServerInfo;
import org.msebudget.schemas.InputProducer;

/**
 * Has the embedded broker refuse records while it has no room for them, with an error that every
 * Kafka producer answers by trying again, in order. So the limit holds for any number of
 * publishers, of any release. It is an authorizer only because that is asked before each write: it
 * allows all.
 */
public final class InputGate implements Authorizer {
  /** By a broker's folder, since Kafka makes its own instances of this class. */
  static final Map<String, Predicate<String>> HAS_ROOM = new ConcurrentHashMap<>();

  /** The number of a write in Kafka's protocol. */
  private static final int PRODUCE = 0;

  // Held, since a logger that nothing refers to forgets its settings.
  private static final Logger REQUESTS = Logger.getLogger("kafka.server.KafkaApis");

  private static final class NoRoom extends NotEnoughReplicasException {
    private static final long serialVersionUID = 1L;

    NoRoom() {
      super("msebudget's data folder has no room for more input yet");
    }
  }

  private String folder = "";

  @Override
  public void configure(Map<String, ?> settings) {
    folder = String.valueOf(settings.get("log.dirs"));
    REQUESTS.setFilter(line -> !(line.getThrown() instanceof NoRoom));
  }

  @Override
  public List<AuthorizationResult> authorize(
      AuthorizableRequestContext request, List<Action> actions) {
    // Describing a topic also asks whether it could be written to.
    if (request.requestType() == PRODUCE
        && !InputProducer.UPKEEP_CLIENT.equals(request.clientId())
        && actions.stream().anyMatch(this::lacksRoom)) {
      throw new NoRoom();
    }
    return Collections.nCopies(actions.size(), AuthorizationResult.ALLOWED);
  }

  private boolean lacksRoom(Action action) {
    return action.operation() == AclOperation.WRITE
        && action.resourcePattern().resourceType() == ResourceType.TOPIC
        && !HAS_ROOM.getOrDefault(folder, topic -> true).test(action.resourcePattern().name());
  }

  @Override
  public Map<Endpoint, ? extends CompletionStage<Void>> start(AuthorizerServerInfo server) {
    return server.endpoints().stream()
        .collect(Collectors.toMap(e -> e, e -> CompletableFuture.<Void>completedFuture(null)));
  }

  @Override
  public List<? extends CompletionStage<AclCreateResult>> createAcls(
      AuthorizableRequestContext request, List<AclBinding> acls) {
    throw noAcls();
  }

  @Override
  public List<? extends CompletionStage<AclDeleteResult>> deleteAcls(
      AuthorizableRequestContext request, List<AclBindingFilter> filters) {
    throw noAcls();
  }

  @Override
  public Iterable<AclBinding> acls(AclBindingFilter filter) {
    throw noAcls();
  }

  private static SecurityDisabledException noAcls() {
    return new SecurityDisabledException("msebudget's own broker has no logins and no ACLs");
  }

  @Override
  public void close() {
    HAS_ROOM.remove(folder);
  }
}
