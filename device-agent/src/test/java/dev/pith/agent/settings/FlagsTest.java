package dev.pith.agent.settings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.io.cli.Cli;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class FlagsTest {
    private static final String EVERY_FLAG = "--config a=b.toml --config=c=d --broker=ssl://host --device pi --state s "
            + "--stdin in --coder Huffman --rows-per-frame=7 --flush-interval 2s --send-interval 5m";

    private static List<OptionSpec> options(Flags flags) {
        return new CommandLine(flags).getCommandSpec().options();
    }

    private static List<Object> values(Flags flags) {
        return options(flags).stream().map(OptionSpec::<Object>getValue).toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {EVERY_FLAG, "--config x", "--broker tcp://host --state ${user.home}", "--config \"x\""})
    void aPlainStartIsReadAsPicocliReadsIt(String line) {
        String[] words = line.split(" ");
        Flags parsed = new Flags();
        Cli.commandLine(parsed).parseArgs(words);
        assertEquals(values(parsed), values(Flags.ofPlainStart(words).orElseThrow()));
    }

    @Test
    void thatIsTriedWithEveryFlag() {
        Set<String> tried = Stream.of(EVERY_FLAG.split("[ =]"))
                .filter(word -> word.startsWith("--"))
                .collect(Collectors.toSet());
        assertEquals(options(new Flags()).stream().map(OptionSpec::longestName).collect(Collectors.toSet()), tried);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--device pi",
                "--config x status",
                "check --config x",
                "--config x --help",
                "--config x --replay a.csv",
                "--config",
                "--config --state s",
                "--config x --state a --state=b",
                "--config x --coder zip",
                "--config x --device a/b",
                "--broker nowhere"
            })
    void allElseIsLeftToPicocli(String line) {
        assertTrue(Flags.ofPlainStart(line.split(" ")).isEmpty());
    }
}
