package org.rtstream.stream.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicRisksTest {
  private static final Map<String, String> WANTED =
      Map.of(
          "retention.ms",
          "-1",
          "retention.bytes",
          "-1",
          "delete.retention.ms",
          "604800000",
          "max.message.bytes",
          "8388608",
          "message.timestamp.type",
          "LogAppendTime");

  private static List<String> risks(String key, String value, int replicas) {
    Map<String, String> actual = new HashMap<>(WANTED);
    actual.put("min.insync.replicas", "2");
    actual.put(key, value);
    return TopicRisks.of(WANTED, actual, replicas, 3);
  }

  @ParameterizedTest
  @CsvSource({
    "retention.ms,604800000,-1",
    "retention.bytes,1000000,-1",
    "delete.retention.ms,86400000,604800000",
    "max.message.bytes,1048588,8388608",
    "message.timestamp.type,CreateTime,LogAppendTime",
    "min.insync.replicas,1,2",
    "unclean.leader.election.enable,true,false"
  })
  void settingThatLosesData_isNamedWithItsRemedy(String key, String value, String right) {
    assertThat(risks(key, value, 3))
        .singleElement()
        .asString()
        .contains(key + "=" + value)
        .endsWith("set it to " + right);
  }

  @Test
  void moreThanAskedFor_isNoRisk_butFewerReplicasAre() {
    assertThat(risks("delete.retention.ms", "999999999999", 5)).isEmpty();
    assertThat(risks("min.insync.replicas", "1", 1))
        .singleElement()
        .asString()
        .contains("replication factor of 1");
  }
}
