package org.sparkbmc.table;

import java.io.Serializable;
import org.sparkbmc.table.mixture.Committee;

/** The mixtures that see a table in one encoding, with one fold of its cells held out. */
record Member(int fold, Encoding.Style style, Committee committee) implements Serializable {
  Member with(Committee next) {
    return new Member(fold, style, next);
  }
}
