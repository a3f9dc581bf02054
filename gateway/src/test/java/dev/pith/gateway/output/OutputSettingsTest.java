package dev.pith.gateway.output;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.io.cli.UserException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputSettingsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            influxdb = {database = 'a'}                                          | url
            influxdb = {url = 'localhost:8086', database = 'a'}                  | http://localhost:8086
            influxdb = {url = 'http://me:hunter2@localhost', database = 'a'}     | no login
            influxdb = {url = 'http://localhost'}                                | either database
            influxdb = {url = 'http://localhost', database = 'a', username = 'b'} | password
            influxdb = {url = 'http://localhost', bucket = 'a', token = 'hunter2 '} | Copy it again
            mqtt = [{url = 'tcp://localhost'}, {url = 'tcp://localhost:2'}]      | Two outputs are named mqtt
            mqtt = {url = 'tcp://localhost', discovery-prefix = 'a/#'}           | discovery-prefix
            mqtt = {url = 'tcp://localhost', homeassistant = true}               | home-assistant
            """)
    void aMistakeIsNamedAndNoSecretWithIt(String line, String cause) {
        String message = assertThrows(UserException.class, () -> RunningOutputs.settings(line))
                .getMessage();
        assertTrue(message.contains(cause), message);
        assertFalse(message.contains("hunter2"), message);
    }
}
