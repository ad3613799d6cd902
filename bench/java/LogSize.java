import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;

/** Prints the bytes of topics' log segments, all replicas together. Arguments: the brokers and the topics. */
public final class LogSize {
  public static void main(String[] args) throws Exception {
    try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", args[0]))) {
      var brokers = admin.describeCluster().nodes().get().stream().map(node -> node.id()).toList();
      System.out.println(admin.describeLogDirs(brokers).allDescriptions().get().values().stream()
          .flatMap(folders -> folders.values().stream())
          .flatMap(folder -> folder.replicaInfos().entrySet().stream())
          .filter(replica -> List.of(args).contains(replica.getKey().topic()))
          .mapToLong(replica -> replica.getValue().size())
          .sum());
    }
  }
}
