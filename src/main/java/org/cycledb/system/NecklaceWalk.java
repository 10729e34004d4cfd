package org.cycledb.system;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Shard;
import org.jspecify.annotations.Nullable;

/**
 * Visits each primitive necklace once, as its Lyndon word, by walking the tree of prenecklaces on
 * all threads. The tree is that of Ruskey, Savage and Wang, doi:10.1016/0196-6774(92)90047-G.
 *
 * @param <S> what a system knows of a word
 */
public final class NecklaceWalk<S> {
  private static final int SUBTREES = 256;
  private static final int LONGEST_WORD = 100_000;

  public interface Tree<S> {
    /** The state of a word of one letter; null if no longer cycle starts so. */
    @Nullable S start(int letter);

    /** The state after one more letter; null if the word is pruned. */
    @Nullable S extend(S state, int letter);

    /**
     * A bound from beneath on ln|Λ| of every cycle of more than one letter whose word starts so.
     */
    default double logLeast(S state) {
      return 0;
    }

    /** Solves a Lyndon word, and gives its cycle to the sink. */
    void close(int[] word);

    /** The same for a word whose state is known. */
    default void close(int[] word, S state) {
      close(word);
    }

    /** The first letter from this one on that may follow; any greater than the last if none may. */
    default int follower(S state, int letter) {
      return letter;
    }

    /** About how many of the letters can follow a word. */
    default int branching(int letters) {
      return letters;
    }

    /** How many rounds of a word make its cycle; 0 if it has none. */
    default int rounds(S state) {
      return 1;
    }

    /** Whether a word may also belong to a cycle of twice its length, as after period doubling. */
    default boolean doubles() {
      return false;
    }
  }

  private record Node<S>(@Nullable Node<S> parent, int letter, int length, int lyndon, S state) {
    int[] word() {
      int[] word = new int[length];
      for (Node<S> node = this; node != null; node = node.parent) {
        word[node.length - 1] = node.letter;
      }
      return word;
    }
  }

  private final Tree<S> tree;
  private final int letters;
  private final Bounds bounds;
  private final double logLimit;
  private final Shard shard;

  /** This many first letters, enough for thousands of words, decide which shard a word is in. */
  private final int shardLetters;

  private final CycleSink sink;

  private NecklaceWalk(Tree<S> tree, int letters, Bounds bounds, Shard shard, CycleSink sink) {
    this.tree = tree;
    this.letters = letters;
    this.bounds = bounds;
    logLimit = bounds.logLimit();
    this.shard = shard;
    shardLetters = (int) Math.ceil(Math.log(4096) / Math.log(Math.max(2, tree.branching(letters))));
    this.sink = sink;
  }

  /** Closes every word that may be a wanted cycle within the bounds. */
  public static <S> void walk(
      Tree<S> tree, int letters, Bounds bounds, Shard shard, CycleSink sink) {
    NecklaceWalk<S> walk = new NecklaceWalk<>(tree, letters, bounds, shard, sink);
    Deque<Node<S>> open = new ArrayDeque<>();
    for (int letter = 0; letter < letters; letter++) {
      if (shard.owns(new int[] {letter}, 1)) {
        tree.close(new int[] {letter});
      }
      S state = tree.start(letter);
      if (state != null) {
        open.add(new Node<>(null, letter, 1, 1, state));
      }
    }
    while (!open.isEmpty() && open.size() < SUBTREES) {
      Node<S> node = open.removeFirst();
      walk.branch(node, node.word(), open);
    }
    List.copyOf(open).parallelStream()
        .forEach(
            root -> {
              Deque<Node<S>> stack = new ArrayDeque<>(List.of(root));
              // Depth first, a node's word is the start of the last one and its own letter.
              int[] word = root.word();
              while (!stack.isEmpty()) {
                Node<S> node = stack.removeLast();
                word = node.length <= word.length ? word : Arrays.copyOf(word, 2 * node.length);
                word[node.length - 1] = node.letter;
                walk.branch(node, word, stack);
              }
            });
  }

  private void close(int[] word, S state) {
    if (word.length >= shardLetters || shard.owns(word, word.length)) {
      tree.close(word, state);
    }
  }

  private void branch(Node<S> node, int[] word, Deque<Node<S>> open) {
    if (node.length >= bounds.maxPeriod()) {
      return;
    }
    if (node.length >= LONGEST_WORD) {
      throw InputException.of(
          "words of %s symbols, the limit, may still lie within %s. Lower the bound, or add"
              + " `maxPeriod`.",
          LONGEST_WORD, bounds.describe());
    }
    // A prenecklace goes on with no less than the letter one Lyndon period back.
    int least = word[node.length - node.lyndon];
    for (int letter = tree.follower(node.state, least);
        letter < letters;
        letter = tree.follower(node.state, letter + 1)) {
      S state = tree.extend(node.state, letter);
      double log = state == null ? 0 : tree.logLeast(state);
      if (state != null && log <= logLimit && log <= sink.logCeiling()) {
        int lyndon = letter == least ? node.lyndon : node.length + 1;
        Node<S> child = new Node<>(node, letter, node.length + 1, lyndon, state);
        if (child.length == shardLetters && !shard.owns(child.word(), shardLetters)) {
          continue;
        }
        int rounds = letter > least ? tree.rounds(state) : 0;
        int period =
            tree.doubles() && 2L * child.length <= bounds.maxPeriod()
                ? 2 * child.length
                : rounds * child.length;
        if (rounds > 0 && sink.wants(period, rounds * log, Double.POSITIVE_INFINITY)) {
          int[] whole = Arrays.copyOf(word, child.length);
          whole[node.length] = letter;
          close(whole, state);
        }
        open.addLast(child);
      }
    }
  }
}
