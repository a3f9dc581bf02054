package dev.pith.agent.sensor.modbus;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Answers to one request, sent until the true ones outnumber the strays that there can be. With none owed, that is once.
 *
 * <p>Of {@code n + 1} equal answers, with {@code n} strays about, one is true. Live values never agree, so for them it
 * takes {@code 2n + 1} answers, whose median is a true reading or lies between two.
 */
final class Votes {
    private final int strays;
    private final int strayExceptions;
    private final List<Answer> answers = new ArrayList<>();
    private int exceptions;
    private @Nullable Answer winner;

    Votes(int strays, int strayExceptions) {
        this.strays = strays;
        this.strayExceptions = strayExceptions;
    }

    void add(Answer answer) {
        if (answer.isException()) {
            winner = ++exceptions > strayExceptions ? answer : null;
        } else {
            answers.add(answer);
            winner = Collections.frequency(answers, answer) > strays ? answer : null;
        }
    }

    int count() {
        return answers.size() + exceptions;
    }

    boolean areEnough() {
        return winner != null || answers.size() > 2 * strays;
    }

    /** The exception with which the device refuses the request, or null if it gives data. */
    @Nullable
    Answer refusal() {
        return winner != null && winner.isException() ? winner : null;
    }

    /** The answer from which to take one value, given what each says of it. */
    Answer medianBy(ToDoubleFunction<Answer> value) {
        return winner != null
                ? winner
                : answers.stream()
                        .sorted(Comparator.comparingDouble(value))
                        .toList()
                        .get(strays);
    }
}
