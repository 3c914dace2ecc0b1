package org.rtstream.stream.kafka;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.ProducerState;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.rtstream.stream.wire.Topic;

/**
 * Finds transactions that a partition holds open although their coordinator has ended them. Readers
 * of committed records stop there for good. Brokers 4.3 and 4.4 can leave one when a partition has
 * no leader during a commit (KAFKA-20734).
 */
public final class HangingTransactions {
  private static final String PART = "a transaction hangs";

  private final DaemonContext shared;
  private final Admin admin;
  private final List<TopicPartition> partitions = new ArrayList<>();
  private Set<Open> openBefore = Set.of();
  private Set<Open> unknownBefore = Set.of();

  private record Open(TopicPartition partition, long producerId, long startOffset) {
    @Override
    public String toString() {
      return "--topic "
          + partition.topic()
          + " --partition "
          + partition.partition()
          + " --start-offset "
          + startOffset;
    }
  }

  public HangingTransactions(DaemonContext shared, Admin admin) {
    this.shared = shared;
    this.admin = admin;
    for (Topic topic : shared.layout().partitions().keySet()) {
      // The inbox's producers are other people's, whose transactions this account may not see.
      if (topic != Topic.OBSERVATIONS) {
        partitions.addAll(shared.topicPartitions(topic));
      }
    }
  }

  /** Reports one at the third look, since a transaction can end between any two questions. */
  public void look() {
    Set<Open> open;
    try {
      open = open();
    } catch (KafkaException e) {
      // Some services that speak Kafka's protocol cannot be asked.
      if (e.getCause() instanceof UnsupportedVersionException) {
        return;
      }
      throw e;
    }
    Set<Open> unknown = new TreeSet<>(Comparator.comparing(Open::toString));
    open.stream().filter(one -> openBefore.contains(one) && !ongoing(one)).forEach(unknown::add);
    List<Open> hanging = unknown.stream().filter(unknownBefore::contains).toList();
    openBefore = open;
    unknownBefore = unknown;
    if (hanging.isEmpty()) {
      shared.health().clear(PART);
    } else {
      shared
          .health()
          .fail(
              PART,
              "nothing after it can be read. Follow \"A hanging transaction\" in"
                  + " docs/operations.md, with "
                  + hanging.stream()
                      .map(Open::toString)
                      .collect(Collectors.joining(", and with ")));
    }
  }

  private Set<Open> open() {
    Set<Open> open = new HashSet<>();
    shared
        .cluster()
        .answer(admin.describeProducers(partitions).all())
        .forEach(
            (partition, state) -> {
              for (ProducerState producer : state.activeProducers()) {
                producer
                    .currentTransactionStartOffset()
                    .ifPresent(
                        start -> open.add(new Open(partition, producer.producerId(), start)));
              }
            });
    return open;
  }

  private boolean ongoing(Open open) {
    Cluster cluster = shared.cluster();
    var ofProducer = new ListTransactionsOptions().filterProducerIds(List.of(open.producerId()));
    List<String> ids =
        cluster.answer(admin.listTransactions(ofProducer).all()).stream()
            .map(TransactionListing::transactionalId)
            .toList();
    return cluster.answer(admin.describeTransactions(ids).all()).values().stream()
        .anyMatch(transaction -> transaction.topicPartitions().contains(open.partition()));
  }
}
