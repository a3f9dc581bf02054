package dev.pith.agent.sensor.kernel;

import static dev.pith.agent.sensor.Expect.assertFails;
import static dev.pith.agent.sensor.Expect.assertSays;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pith.agent.sensor.Samples;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Taken;
import dev.pith.agent.sensor.board.OnEmulatedPi;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubsystemTest extends OnEmulatedPi {
    private static final String IIO = "sys/bus/iio/devices/iio:device0/";
    private static final String HWMON = "sys/class/hwmon/hwmon2/";

    /** Writes files, each given as "name=content". */
    private void files(String folder, String... files) throws IOException {
        for (String file : files) {
            pi.write(folder + file.split("=", -1)[0], file.split("=", -1)[1] + "\n");
        }
    }

    private Sensor iio(String... files) throws Exception {
        files(IIO, files);
        files(IIO, "name=dht11@4");
        return open(Subsystem.IIO::configure, Samples.table("kernel", "shed"));
    }

    @Test
    void aDht22KeepsTheValueThatCouldBeRead() throws Exception {
        Sensor sensor = iio("in_temp_input=-12300", "in_humidityrelative_input=45600");
        assertEquals(
                "humidityrelative=45.600 %, temp=-12.300 °C", Taken.from(sensor).text());

        files(IIO, "in_temp_input=");
        Taken half = Taken.from(sensor);
        assertEquals("humidityrelative=45.600 %, temp=missing", half.text());
        assertSays(half.faults.get(0), "in_temp_input");

        files(IIO, "in_humidityrelative_input=");
        assertFails(() -> Taken.from(sensor), "Cannot read");
    }

    @Test
    void rawValuesTakeTheirOwnScaleOrTheSharedOneAfterTheOffset() throws Exception {
        Sensor sensor = iio(
                "in_accel_scale=0.000598",
                "in_accel_x_raw=-16384",
                "in_intensity_ir_raw=77",
                "in_temp_raw=-3000",
                "in_temp_offset=12420",
                "in_temp_scale=2.941176",
                "in_voltage_scale=1",
                "in_voltage0_raw=1000",
                "in_voltage0_scale=0.125");
        assertEquals(
                "accel_x=-9.797632 m/s², intensity_ir=77, temp=27.705877920 °C, voltage0=0.125000 V",
                Taken.from(sensor).text());
    }

    /** The files are as each driver's source prints them. Where a driver was mended, both forms are here. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bme680  | humidityrelative_input=43.215000000                          | 43.215 | %
            bme680  | pressure_input=97.356000000                                  | 97.356 | kPa
            bme680  | pressure_input=973.560000000                                 | 97.356 | kPa
            bme280  | humidityrelative_input=43215                                 | 43.215 | %
            hts221  | humidityrelative_raw=-9000 humidityrelative_scale=-0.004000000 humidityrelative_offset=-2500.000000000 | 46 | %
            hts221  | temp_raw=300 temp_scale=0.020000000 temp_offset=850.500000000 | 23.01 | °C
            hdc3020 | humidityrelative_raw=32768 humidityrelative_scale=0.001525878 | 50    | %
            hdc3020 | humidityrelative_raw=32768 humidityrelative_scale=1.525878906 | 50    | %
            mpl3115 | temp_raw=368 temp_scale=0.062500                             | 23     | °C
            hp206c  | temp_raw=2301 temp_scale=0.010000                            | 23.01  | °C
            icp10100 | temp_raw=25466 temp_scale=2.670288 temp_offset=-45000       | 23.0016 | °C
            sdp500  | pressure_raw=15000 pressure_scale=0.016666666                | 0.25   | kPa
            tmp006  | voltage_raw=-6400 voltage_scale=0.156250                     | -0.001 | V
            scd41   | concentration_co2_raw=812 concentration_co2_scale=0.000100   | 812    | ppm
            scd30   | concentration_co2_raw=81250 concentration_co2_scale=0.000001 | 812.5  | ppm
            ccs811  | concentration_voc_raw=57 concentration_voc_scale=0.000000100 | 57     | ppb
            sgp30   | concentration_co2_input=0.000812                             | 812    | ppm
            sgp30   | concentration_voc_input=0.000000057                          | 57     | ppb
            sgp40   | concentration_input=100.250000                               | 100.25 | ''
            atlas-ezo-sensor | concentration_o2_raw=2090 concentration_o2_scale=0.010000 | 20.9 | %
            """)
    void eachDriversOwnUnitsAreUndone(String driver, String attributes, double value, String unit) throws Exception {
        files(IIO + "in_", attributes.split(" "));
        files(IIO, "name=" + driver);
        Taken taken = Taken.from(open(Subsystem.IIO::configure, Samples.toml("device = 'iio:device0'")));
        assertEquals(value, taken.value(0), 1e-4);
        assertEquals(unit, taken.last().schema().channels().get(0).unit());
    }

    @Test
    void eachAttributeCountsAsProgressSinceSomeTakeSeconds() throws Exception {
        files(IIO, "name=scd41", "in_concentration_co2_raw=812", "in_temp_raw=1", "in_humidityrelative_raw=2");
        assertEquals(3, Taken.from(open(Subsystem.IIO::configure, Samples.toml("device = 'scd41'"))).signsOfLife);
    }

    @Test
    void aDeviceThatIsNamedAfterItsAddressIsKnownByItsDriver() throws Exception {
        files(
                "sys/devices/1-0068/iio:device0/",
                "name=1-0068",
                "in_voltage0_raw=1500",
                "in_voltage0_scale=0.001000000");
        Files.createSymbolicLink(
                pi.board.file("sys/devices/1-0068/driver"),
                Files.createDirectories(pi.board.file("sys/bus/i2c/drivers/mcp3422")));
        Files.createSymbolicLink(
                Files.createDirectories(pi.board.file("sys/bus/iio/devices")).resolve("iio:device0"),
                pi.board.file("sys/devices/1-0068/iio:device0"));
        assertEquals(
                "voltage0=1.500 V",
                Taken.from(open(Subsystem.IIO::configure, Samples.toml("device = '1-0068'")))
                        .text());
    }

    @Test
    void aValueThatShowsMorePlacesLaterLosesNone() throws Exception {
        Sensor sensor = iio("in_pressure_input=100.5");
        assertEquals("pressure=100.5 kPa", Taken.from(sensor).text());
        files(IIO, "in_pressure_input=100.653269531");
        assertEquals("pressure=100.653269531 kPa", Taken.from(sensor).text());
        files(IIO, "in_pressure_input=99");
        assertEquals("pressure=99.000000000 kPa", Taken.from(sensor).text());
    }

    @Test
    void aHardwareMonitorGivesTheChosenChannelsOrAll() throws Exception {
        files(HWMON, "name=pwmfan", "fan1_input=2950", "temp1_input=48312", "temp1_max=90000", "power1_input=1500000");
        assertEquals(
                "fan1=2950 rpm",
                Taken.from(open(Subsystem.HWMON::configure, Samples.table("kernel", "case")))
                        .text());
        assertEquals(
                "fan1=2950 rpm, power1=1.500000 W, temp1=48.312 °C",
                Taken.from(open(Subsystem.HWMON::configure, Samples.toml("device = 'hwmon2'")))
                        .text());
    }

    @Test
    void aNameThatFitsNoDeviceOrSeveralListsTheChoices() throws Exception {
        files(HWMON, "name=lm75", "temp1_input=1");
        assertFails(() -> open(Subsystem.HWMON::configure, Samples.toml("device = 'lm57'")), "No device", "lm75");
        files("sys/class/hwmon/hwmon3/", "name=lm75", "temp1_input=2");
        assertFails(() -> open(Subsystem.HWMON::configure, Samples.toml("device = 'lm75'")), "hwmon2, hwmon3");
    }
}
