package org.sparkbmc.benchmark;

import java.io.IOException;
import java.util.List;

/** One run of a command, in which a process can be killed. */
interface Victim {
  /** Starts runs. */
  interface Source {
    Victim start(List<String> arguments) throws IOException;
  }

  /** What the run has printed on standard error so far. */
  String log() throws IOException;

  boolean isRunning();

  /** Sends SIGKILL, waits for the run to end, and says whether the kill came before its end. */
  boolean kill();

  /** Waits for the run to end, and returns its exit status. */
  int status();
}
