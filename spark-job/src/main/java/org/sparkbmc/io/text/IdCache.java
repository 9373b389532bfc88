package org.sparkbmc.io.text;

import java.util.Arrays;
import java.util.function.ToIntFunction;
import org.sparkbmc.solver.Hashes;

/** Finds an id's index from its bytes, so that each distinct id is decoded only once. */
public final class IdCache {
  private final ToIntFunction<String> declare;
  private byte[][] keys = new byte[64][];
  private int[] indices = new int[64];
  private int size;

  /** {@code declare} gives a new id its index. */
  public IdCache(ToIntFunction<String> declare) {
    this.declare = declare;
  }

  public int indexOf(Records record, int field) {
    int slot = slot(record.bytes(), record.start(field), record.end(field));
    if (keys[slot] != null) {
      return indices[slot];
    }
    int index = declare.applyAsInt(Csv.unguard(record.get(field)));
    keys[slot] = Arrays.copyOfRange(record.bytes(), record.start(field), record.end(field));
    indices[slot] = index;
    if (2 * ++size > keys.length) {
      grow();
    }
    return index;
  }

  /** Open addressing: the slot that holds these bytes, or the free one where they belong. */
  private int slot(byte[] bytes, int from, int to) {
    long hash = 0;
    for (int at = from; at < to; at++) {
      hash = (hash + bytes[at]) * Hashes.GOLDEN;
    }
    int slot = (int) (Hashes.mix(hash) & (keys.length - 1));
    while (keys[slot] != null
        && !Arrays.equals(keys[slot], 0, keys[slot].length, bytes, from, to)) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }

  private void grow() {
    byte[][] oldKeys = keys;
    int[] oldIndices = indices;
    keys = new byte[2 * oldKeys.length][];
    indices = new int[keys.length];
    for (int old = 0; old < oldKeys.length; old++) {
      if (oldKeys[old] != null) {
        int slot = slot(oldKeys[old], 0, oldKeys[old].length);
        keys[slot] = oldKeys[old];
        indices[slot] = oldIndices[old];
      }
    }
  }
}
