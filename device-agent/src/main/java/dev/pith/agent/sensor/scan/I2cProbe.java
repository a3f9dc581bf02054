package dev.pith.agent.sensor.scan;

import dev.pith.agent.sensor.ads1115.Ads1115;
import dev.pith.agent.sensor.bme280.Bme280;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.sensor.board.I2cDevice;
import dev.pith.agent.sensor.ina219.Ina219;
import dev.pith.agent.sensor.mpu6050.Mpu6050;
import dev.pith.agent.sensor.sht.Sht;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Tells which chip sits at an address. It asks only where our chips can be, and only for what identifies them. */
final class I2cProbe {
    @FunctionalInterface
    private interface Question {
        boolean isAnsweredBy(I2cDevice chip) throws IOException, InterruptedException;
    }

    private record Candidate(String type, int firstAddress, int lastAddress, Question question) {}

    /** Register reads come before commands, which another chip might take for a write. */
    private final List<Candidate> candidates;

    private final Board board;

    I2cProbe(Board board) {
        this.board = board;
        this.candidates = List.of(
                new Candidate("bme280", 0x76, 0x77, Bme280::recognises),
                new Candidate("mpu6050", 0x68, 0x69, Mpu6050::recognises),
                new Candidate("ads1115", 0x48, 0x4B, Ads1115::recognises),
                new Candidate("ina219", 0x40, 0x4F, Ina219::recognises),
                new Candidate("sht4x", 0x44, 0x46, chip -> Sht.Family.SHT4X.recognises(chip, board.ticker())),
                new Candidate("sht3x", 0x44, 0x45, chip -> Sht.Family.SHT3X.recognises(chip, board.ticker())));
    }

    /**
     * The type of input for the chip at an address, if it is one of ours.
     *
     * @throws IOException if the bus cannot be used
     */
    Optional<String> identify(int bus, int address) throws IOException, InterruptedException {
        for (Candidate candidate : candidates) {
            if (address >= candidate.firstAddress()
                    && address <= candidate.lastAddress()
                    && answers(bus, address, candidate.question())) {
                return Optional.of(candidate.type());
            }
        }
        return Optional.empty();
    }

    /** Whether any chip takes a plain read at the address. */
    boolean isOccupied(int bus, int address) throws IOException, InterruptedException {
        return answers(bus, address, chip -> {
            chip.receive(new byte[1], 1);
            return true;
        });
    }

    private boolean answers(int bus, int address, Question question) throws IOException, InterruptedException {
        I2cDevice chip = board.i2c(bus, address);
        try (chip) {
            return question.isAnsweredBy(chip);
        } catch (IOException silence) {
            return false;
        }
    }
}
