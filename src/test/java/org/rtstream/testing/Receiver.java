package org.rtstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A webhook's other end, on loopback. It keeps the bodies that it answered with a 2xx status. */
public final class Receiver implements AutoCloseable {
  private final HttpServer server;
  private final Map<String, List<JsonNode>> taken = new ConcurrentHashMap<>();

  /** Chooses the status of one post, and may set headers. */
  public interface Answer {
    int status(HttpExchange exchange, JsonNode body);
  }

  public Receiver(Answer answer) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          JsonNode body = Api.json(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          int status = answer.status(exchange, body);
          if (status / 100 == 2) {
            taken(exchange.getRequestURI().getPath()).add(body);
          }
          exchange.sendResponseHeaders(status, -1);
          exchange.close();
        });
    server.start();
  }

  public String url(String path) {
    return "http://127.0.0.1:" + server.getAddress().getPort() + path;
  }

  public List<JsonNode> taken(String path) {
    return taken.computeIfAbsent(path, first -> new CopyOnWriteArrayList<>());
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
