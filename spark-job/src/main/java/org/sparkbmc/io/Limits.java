package org.sparkbmc.io;

/** What a reader refuses, so that a damaged file fails quickly and in bounded memory. */
public final class Limits {
  public static final int LINE_BYTES = 64 << 20;
  public static final int FIELDS = 2_000_000;
  public static final long MARKET_SHORT_SIDE = 5_000_000;
  public static final long MARKET_LONG_SIDE = 50_000_000;

  public static final long PIXELS = 250_000_000;

  private Limits() {}
}
