package dev.pith.io.csv.times;

import dev.pith.io.time.DateOrder;
import dev.pith.io.time.TimeCell;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Settles day against month from all of a file's dates: first by which order makes them exist, then by which makes the
 * rows run on through midnight.
 */
final class DateOrderSurvey {
    private static final Duration DAY = Duration.ofDays(1);

    private final List<Reading> readings =
            Arrays.stream(DateOrder.values()).map(Reading::new).toList();
    private TimeCell.@Nullable DateFields lastFields;
    private boolean dayAndMonthDiffer;
    private String mark = "";
    private boolean assumed;

    void add(TimeCell.DateFields fields, TimeCell time) {
        boolean sameDay = fields.isSameAs(lastFields);
        lastFields = fields;
        dayAndMonthDiffer |= fields.first() != fields.second();
        mark = fields.mark();
        for (Reading reading : readings) {
            reading.date = sameDay ? reading.date : fields.in(reading.order);
            reading.add(time);
        }
    }

    /**
     * The order, or null if the dates leave it open.
     *
     * @param named what the column's name says. Some programs write one pattern there whatever the dates are
     * @param anyWillDo whether to take the order in which the rows lie closest, rather than none
     */
    @Nullable
    DateOrder settle(@Nullable DateOrder named, boolean anyWillDo) {
        List<Reading> likeliest = best(best(readings, reading -> reading.existing), reading -> reading.midnights);
        List<DateOrder> left = likeliest.stream().map(reading -> reading.order).toList();
        assumed = false;
        if (named != null && left.contains(named)) {
            return named;
        }
        // With slashes or dots, a year of two digits stands last nearly everywhere.
        if (left.size() > 1 && left.contains(DateOrder.YMD) && !mark.equals("-")) {
            left = left.subList(0, left.size() - 1);
            assumed = true;
        }
        if (left.size() == 1 || (!dayAndMonthDiffer && !left.contains(DateOrder.YMD))) {
            return left.get(0);
        }
        // No country writes the month first with dots.
        assumed = true;
        if (mark.equals(".")) {
            return DateOrder.DMY;
        }
        return anyWillDo ? best(likeliest, reading -> -reading.daysCrossed).get(0).order : null;
    }

    /** Whether custom had to decide, rather than the dates. */
    boolean wasAssumed() {
        return assumed;
    }

    private static List<Reading> best(List<Reading> readings, ToLongFunction<Reading> measure) {
        long most = readings.stream().mapToLong(measure).max().orElse(0);
        return readings.stream()
                .filter(reading -> measure.applyAsLong(reading) == most)
                .toList();
    }

    /** How the dates fare in one order. */
    private static final class Reading {
        private final DateOrder order;
        private long existing;
        private long midnights;
        private long daysCrossed;
        private @Nullable LocalDate date;
        private @Nullable LocalDate previousDate;
        private @Nullable TimeCell previousTime;

        Reading(DateOrder order) {
            this.order = order;
        }

        /** Takes a time on {@link #date}. */
        void add(TimeCell time) {
            if (date == null) {
                return;
            }
            existing++;
            if (previousDate != null && previousTime != null && !date.equals(previousDate)) {
                daysCrossed += Math.abs(date.toEpochDay() - previousDate.toEpochDay());
                // Rows a whole day apart prove nothing: in another order they are a month apart, which is as likely.
                midnights += Duration.between(previousTime.on(previousDate), time.on(date))
                                        .abs()
                                        .compareTo(DAY.dividedBy(2))
                                <= 0
                        ? 1
                        : 0;
            }
            previousDate = date;
            previousTime = time;
        }
    }
}
