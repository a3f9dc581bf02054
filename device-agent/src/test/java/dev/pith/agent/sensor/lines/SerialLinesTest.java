package dev.pith.agent.sensor.lines;

import static dev.pith.agent.sensor.Expect.assertFails;
import static dev.pith.agent.sensor.Expect.assertSays;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.sensor.serial.Cable;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On a pseudo-terminal. A tilde stands for the end of a line, and BOOT for what a board prints when it resets. */
@Timeout(120)
class SerialLinesTest {
    private static final String BOOT = "\0\u00ff\u0013ets Jun  8 2016 00:22:57~~"
            + "rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)~configsip: 0, SPIWP:0xee~mode:DIO, clock div:1~"
            + "load:0x3fff0030,len:1344~load:0x40078000,len:13964~ho 0 tail 12 room 4~entry 0x400805f0~"
            + "Logger v2, 2024~Firmware: 1.2~Sensors found: 2~115200~Starting up...";

    private Path device;
    private Input input;

    @BeforeEach
    void configure(@TempDir Path folder) throws Exception {
        device = folder.resolve("ttyUSB0");
        input = new Lines(InputStream.nullInputStream())
                .configure(Samples.table("lines", "board", "/dev/ttyUSB0", device.toString()), Board.local());
    }

    /** Plugs the board in, reads all that it prints, and unplugs it in the middle of a line. */
    private Taken plugIn(String printed) throws Exception {
        String text = printed.replace("BOOT", BOOT).replace("~", "\r\n") + "\r\n";
        Taken taken = new Taken();
        try (Cable cable = new Cable(device);
                Sensor sensor = input.opener().open()) {
            cable.write((text + "99,9").getBytes(ISO_8859_1));
            for (long line = text.lines().count(); line > 0; line--) {
                sensor.read(taken);
            }
            cable.unplug();
            assertFails(() -> sensor.read(taken), "is gone");
        }
        return taken;
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            BOOT~t,h~Ready~1,2~3,4~BOOT~t,h~5,6               => t=1, h=2 / t=3, h=4 / t=5, h=6
            t,h~1,2~3,4\u00ff~BOOT~h,t~4,3~BOOT~x,y~5,6        => t=1, h=2 / t=3, h=4 / t=missing, h=missing, x=5, y=6
            .5,40~21.5,41~21.6,42                             => value1=21.5, value2=41 / value1=21.6, value2=42
            0~BOOT~1,2~3,4~BOOT~5,6                           => value1=1, value2=2 / value1=3, value2=4 / value1=5, value2=6
            mp:9,h:9~temp:1,h:2~temp:3,h:4~BOOT~temp:5,h:6    => temp=1, h=2 / temp=3, h=4 / temp=5, h=6
            BOOT~t:1~t:1~t:2~BOOT~t:3~BOOT~t:4~t:5\u00ff       => t=1 / t=1 / t=2 / t=3 / t=4
            Reading~a:1~b:2~Reading~a:1~b:2                   => a=1 / a=1 / a=missing, b=2 / a=missing, b=2
            9,"h":9}~BOOT~{"t":1}~BOOT~{"t":2}                => t=1 / t=2
            BOOT~WiFi rssi=-60~t:1~t:2                        => t=1 / t=2
            BOOT~t h~1 2~3 4~BOOT~volts amps~5 6~7 8          => t=1, h=2 / t=3, h=4 / t=missing, h=missing, volts=5, amps=6 / t=missing, h=missing, volts=7, amps=8
            BOOT~t h~1 2~3 4~Motion seen~5 6~still waiting~7 8 => t=1, h=2 / t=3, h=4 / t=5, h=6 / t=7, h=8
            BOOT~t,h~1,2~Volts,Amps~5,6                       => t=1, h=2 / t=missing, h=missing, Volts=5, Amps=6
            BOOT~Temp~1~2~Motion~3~Volts~5~6                  => Temp=1 / Temp=2 / Temp=3 / Temp=missing, Volts=5 / Temp=missing, Volts=6
            BOOT~t h~1 2~3 4~BOOT~Left right~5 6~7 8          => t=1, h=2 / t=3, h=4 / t=missing, h=missing, Left=5, right=6 / t=missing, h=missing, Left=7, right=8
            BOOT~1~2~BOOT~3~4                                 => value=1 / value=2 / value=3 / value=4
            0~1,2~3,4~Acme Weather, Lab~5,6~7,8               => value1=1, value2=2 / value1=3, value2=4 / value1=5, value2=6 / value1=7, value2=8
            Reading...~1~Reading...~2~Reading...~3~Reading...~4~Reading...~5 => value=2 / value=3 / value=4 / value=5
            weight~1~2~Pressed~3~Powered~4~Human~5            => weight=1 / weight=2 / weight=3 / weight=4 / weight=5
            ir,room=lab t=9~air,room=lab t=1                  => air.lab.t=1
            """)
    void cutLinesBannersAndNewHeadersDoNoHarm(String printed, String rows) throws Exception {
        assertEquals(rows, String.join(" / ", plugIn(printed).texts()));
    }

    @Test
    void aSeldomLineThatNeverChangesIsBelievedTheThirdTime() throws Exception {
        Taken taken = plugIn("t:1~t:2~t:3~t:4~t:5~motion:1~".repeat(3) + "t:6");
        assertEquals(
                3,
                taken.texts().stream().filter(row -> row.contains("motion=1")).count());
    }

    @Test
    void aBoardThatIsPluggedInAgainKeepsItsColumns() throws Exception {
        assertEquals("t=1, h=2", plugIn("t,h~1,2").text());
        assertFails(() -> input.opener().open(), "Plug the adapter in");
        Taken again = plugIn(".5,9~3,4");
        assertEquals("t=3, h=4", again.text());
        assertEquals(List.of(), again.faults);
    }

    @Test
    void theNoiseOfAWrongBaudRateIsAFailure() throws Exception {
        assertSays(plugIn("\u0001\u00e6x\u0080~".repeat(70)).faults.get(0), "Check baud");
    }
}
