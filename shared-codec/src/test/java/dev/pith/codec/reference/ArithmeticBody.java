package dev.pith.codec.reference;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** "Rows", of the arithmetic body. */
final class ArithmeticBody implements Body {
    private static final long[] PROBABILITIES = new long[1024];

    static {
        long against = 1_062_175_491;
        for (int i = 0; i < 512; i++) {
            PROBABILITIES[512 + i] = (1L << 46) / ((1L << 30) + against);
            PROBABILITIES[511 - i] = 65_536 - PROBABILITIES[512 + i];
            against = (against * 1_050_733_751) >> 30;
        }
    }

    private final Learnt shared = new Learnt();
    private final Column none = new Column(false);
    private final Column[] columns;
    private boolean firstStretch = true;
    private int rows;
    private long time;

    ArithmeticBody(boolean[] doubles) {
        columns = new Column[doubles.length];
        Arrays.setAll(columns, column -> new Column(doubles[column]));
        Arrays.fill(none.events, 31);
    }

    @Override
    public Long[][] read(byte[] body) {
        Range in = new Range(body);
        boolean first = rows == 0;
        if (first || !shared.bit(in, "sameRows")) {
            rows = Body.checkRows(in.number(), columns.length - 1);
        }
        time = first ? Fields.unzig(in.number()) : time;
        Long[][] table = new Long[columns.length][rows];
        for (int from = 0; from < rows; from += 256) {
            for (int c = 0; c < columns.length; c++) {
                if (shared.bit(in, "plan", firstStretch)) {
                    readPlan(in, c);
                }
                Long[] cells = columns[c].read(in, c, Math.min(256, rows - from));
                System.arraycopy(cells, 0, table[c], from, cells.length);
                Refused.unless(in.freeBits() >= 0, "bits run out");
            }
            firstStretch = false;
        }
        Refused.unless(in.freeBits() <= 31, "bytes after the end");
        for (int row = 0; row < rows; row++) {
            time += table[0][row];
            table[0][row] = time;
        }
        return table;
    }

    private void readPlan(Range in, int c) {
        Column column = columns[c];
        if (in.flag()) {
            column.values.restart(in);
        }
        column.values.setRanked(in.flag());
        if (c > 1 && in.flag()) {
            int[] shifts = new int[2];
            for (int i = 0; i < 2; i++) {
                column.backs[i] = (int) in.below(Math.min(c - 1, 16) + 1);
                shifts[i] = column.backs[i] > 0 ? (int) in.below(127) - 63 : 0;
            }
            column.values.setPartners(before(c, column.backs[0]).start, before(c, column.backs[1]).start, shifts);
        }
    }

    private Column before(int c, int back) {
        return back == 0 || c == 0 ? none : columns[c - back];
    }

    private final class Column {
        final Learnt learnt = new Learnt();
        final Map<String, Boolean> outcomes = new HashMap<>();
        final Map<List<?>, Short> weights = new HashMap<>();
        final int[] backs = new int[2];
        final long[] levels = new long[256];
        final int[] events = new int[256];
        final int[] gapRuns = new int[2];
        final Values values;
        long start;
        long uses;
        int recent = -1;
        int run;
        int lastRun;
        int gaps;
        int gapRun;

        Column(boolean doubles) {
            values = new Values(doubles);
        }

        Long[] read(Range in, int c, int size) {
            Column first = before(c, backs[0]);
            Column neighbour = before(c, 1);
            start = values.level();
            boolean[] missing = new boolean[size];
            boolean sparse = c > 0 && kind(in, "sparse");
            for (int row = 0; sparse && row < size; row++) {
                missing[row] = gap(in, neighbour.events[row]);
            }
            boolean constant = size >= 16 && kind(in, "constant");
            boolean exact = !constant && kind(in, "exact");
            if (constant) {
                recent = 0;
                run = Math.min(run + size, 1 << 20);
            }
            Long[] cells = new Long[size];
            for (int row = 0; row < size; row++) {
                events[row] = missing[row] ? 16 : 31;
                if (!missing[row] && !constant) {
                    boolean known = Integer.bitCount(recent) < 14;
                    boolean same = known && !changed(in, first.events[row], neighbour.events[row]);
                    long second = before(c, backs[1]).levels[row];
                    events[row] = note(same ? 14 : values.read(in, known, exact, first.levels[row], second));
                }
                levels[row] = values.level();
                cells[row] = missing[row] ? null : values.cell;
            }
            return cells;
        }

        int note(int symbol) {
            recent = 2 * recent + (symbol == 14 ? 0 : 1);
            lastRun = symbol == 14 ? lastRun : run;
            run = symbol == 14 ? Math.min(run + 1, 1 << 20) : 0;
            return symbol == 14 ? Math.min(16 + run, 31) : symbol;
        }

        boolean kind(Range in, String name) {
            outcomes.put(name, learnt.bit(in, name, outcomes.getOrDefault(name, false)));
            return outcomes.get(name);
        }

        boolean gap(Range in, int neighbour) {
            int last = gaps & 1;
            int outcome = learnt.bit(in, "gap", gaps & 3, neighbour == 16, gapRun == gapRuns[last]) ? 1 : 0;
            gapRuns[last] = outcome == last ? gapRuns[last] : gapRun;
            gapRun = outcome == last ? gapRun + 1 : 0;
            gaps = 2 * gaps + outcome;
            return outcome == 1;
        }

        boolean changed(Range in, int partner, int neighbour) {
            if (run >= 100) {
                return learnt.bit(in, "quiet", run == lastRun, partner >= 16, neighbour >= 16);
            }
            int q = Math.min(run, 3);
            List<List<?>> names = List.of(
                    List.of("A", run, run == lastRun),
                    List.of("B", (((values.level() * 0x9E3779B97F4A7C15L) >>> 56) + q) & 255),
                    List.of("C", partner, q),
                    List.of("D", recent & 63, neighbour >= 16));
            int sum = names.stream()
                    .mapToInt(name -> weights.getOrDefault(name, (short) 0))
                    .sum();
            long p = PROBABILITIES[512 + (int) Fields.clamp((sum >> 6) - 32, -512, 511)];
            int y = in.bit(p);
            uses++;
            long step =
                    ((y * 65_536L - p) * (328 + (2800 >> (Fields.len(uses) >> 1))) + ((uses * 40_503) & 65_535)) >> 16;
            for (int i = 0; i < 4; i++) {
                weights.merge(names.get(i), (short) (i == 0 ? 2 * step : step), (a, b) -> (short) (a + b));
            }
            return y == 1;
        }
    }
}
