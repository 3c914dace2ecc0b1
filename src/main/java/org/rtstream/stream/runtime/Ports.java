package org.rtstream.stream.runtime;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.rtstream.settings.InputException;

/** Finds a taken port before anything slow has started. */
public final class Ports {
  private Ports() {}

  /**
   * Returns the port if it is free, or for 0 one that is.
   *
   * @param flag the flag that chooses another
   */
  public static int free(InetAddress address, int port, String flag) {
    if (port < 0 || port > 65_535) {
      throw new InputException(flag + " is " + port + "; it must be from 0 to 65535");
    }
    try (ServerSocket socket = new ServerSocket(port, 1, address)) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new IllegalStateException(
          "cannot listen on port "
              + port
              + " of "
              + address.getHostAddress()
              + " ("
              + e.getMessage()
              + "); choose another with "
              + flag,
          e);
    }
  }
}
