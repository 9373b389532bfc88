package org.sparkbmc.lists;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Generated events. User u has the taste u % 4, and nearly all their items i have i % 4 the same.
 */
public final class Clicks {
  public static final int USERS = 160;
  public static final int ITEMS = 80;

  /** One event. A user's events have the times 0, 1 and so on. */
  public record Click(int user, int item, int time) {}

  private Clicks() {}

  /** Twelve distinct items for each user. */
  public static List<Click> all() {
    SplittableRandom random = new SplittableRandom(1);
    List<Click> clicks = new ArrayList<>();
    for (int user = 0; user < USERS; user++) {
      Set<Integer> own = new HashSet<>();
      while (own.size() < 12) {
        int item =
            4 * (int) (ITEMS / 4.0 * Math.pow(random.nextDouble(), 1.5))
                + (random.nextInt(20) == 0 ? random.nextInt(4) : user % 4);
        if (own.add(item)) {
          clicks.add(new Click(user, item, own.size() - 1));
        }
      }
    }
    return clicks;
  }

  public static List<Click> training() {
    return all().stream().filter(click -> click.time() < 10).toList();
  }

  public static List<Click> test() {
    return all().stream().filter(click -> click.time() >= 10).toList();
  }

  /** Two fields with a header; the ids are such as u7 and i12. */
  public static String csv(List<Click> clicks) {
    return clicks.stream()
        .map(click -> "u" + click.user() + ",i" + click.item() + "\n")
        .collect(Collectors.joining("", "user,item\n", ""));
  }
}
