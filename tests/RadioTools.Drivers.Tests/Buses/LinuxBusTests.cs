using System.Diagnostics;

namespace RadioTools.Tests;

/// <summary>The layer that calls the kernel, as far as it can be tried with no SPI device.</summary>
public class LinuxBusTests
{
    private static readonly GpioChip Header = new("/dev/gpiochip0", "pinctrl-bcm2711", 58);
    private static readonly GpioChip Expander = new("/dev/gpiochip1", "pca9554", 8);

    /// <summary>The C compiler fills in the kernel's own structures, and must arrive at our bytes.</summary>
    [SkippableFact]
    public void The_requests_and_structures_are_those_of_the_kernel_headers()
    {
        const string Headers = "/usr/include/linux/gpio.h";
        var canCompile = File.Exists("/usr/bin/cc") && File.Exists(Headers) && File.Exists("/usr/include/stdio.h");
        Skip.IfNot(canCompile && File.ReadAllText(Headers).Contains("gpio_v2"), "No C compiler or kernel headers.");
        const string Source = """
            #include <stddef.h>
            #include <stdio.h>
            #include <linux/gpio.h>
            #include <linux/spi/spidev.h>
            #define NUMBER(value) printf("%08X\n", (unsigned)(value));
            #define BYTES(v) for (size_t i = 0; i < sizeof v; i++) printf("%02X", ((__u8 *)&v)[i]); puts("");
            struct spi_ioc_transfer steps[] = {
                { .speed_hz = 250000, .delay_usecs = 10, .bits_per_word = 8 },
                { .tx_buf = 0xF0001000, .rx_buf = 0xF0001001, .len = 1,
                  .speed_hz = 250000, .delay_usecs = 150, .bits_per_word = 8, .cs_change = 1 } };
            struct gpio_v2_line_request line = { .offsets = { 300 }, .consumer = "RadioTools", .num_lines = 1,
                .config = { .flags = GPIO_V2_LINE_FLAG_OUTPUT, .num_attrs = 1,
                    .attrs = { { .attr = { .id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = 1 }, .mask = 1 } } } };
            struct gpio_v2_line_values low = { .bits = 0, .mask = 1 };
            struct gpiohandle_request handle = { .lineoffsets = { 300 }, .flags = GPIOHANDLE_REQUEST_OUTPUT,
                .default_values = { 1 }, .consumer_label = "RadioTools", .lines = 1 };
            struct gpiohandle_data high = { .values = { 1 } };
            int main(void) {
                NUMBER(SPI_IOC_WR_MODE) NUMBER(SPI_IOC_WR_BITS_PER_WORD) NUMBER(SPI_IOC_WR_MAX_SPEED_HZ)
                NUMBER(SPI_IOC_MESSAGE(1)) NUMBER(SPI_IOC_MESSAGE(2))
                NUMBER(GPIO_GET_CHIPINFO_IOCTL) NUMBER(sizeof(struct gpiochip_info))
                NUMBER(offsetof(struct gpiochip_info, label)) NUMBER(offsetof(struct gpiochip_info, lines))
                NUMBER(GPIO_V2_GET_LINE_IOCTL) NUMBER(GPIO_V2_LINE_SET_VALUES_IOCTL)
                NUMBER(offsetof(struct gpio_v2_line_request, fd))
                NUMBER(GPIO_GET_LINEHANDLE_IOCTL) NUMBER(GPIOHANDLE_SET_LINE_VALUES_IOCTL)
                NUMBER(offsetof(struct gpiohandle_request, fd))
                BYTES(steps) BYTES(line) BYTES(low) BYTES(handle) BYTES(high)
            }
            """;
        var (current, legacy) = (GpioLayout.Current, GpioLayout.Legacy);
        long[] numbers =
        [
            .. new long[] { SpidevLayout.WriteMode, SpidevLayout.WriteBitsPerWord, SpidevLayout.WriteMaxSpeed },
            .. new long[] { SpidevLayout.Message(1), SpidevLayout.Message(2) },
            .. new long[] { GpioLayout.GetChipInfo, GpioLayout.ChipInfoSize },
            .. new long[] { GpioLayout.ChipLabelAt, GpioLayout.ChipLinesAt },
            .. new long[] { current.GetLine, current.SetValues, current.DescriptorAt },
            .. new long[] { legacy.GetLine, legacy.SetValues, legacy.DescriptorAt },
        ];
        byte[][] structures =
        [
            SpidevLayout.Pack([new(null, 10), new(0xF0, 150, KeepsSelect: true)], 250_000, 0xF0001000),
            current.Request(300, isHigh: true),
            current.Level(isHigh: false),
            legacy.Request(300, isHigh: true),
            legacy.Level(isHigh: true),
        ];

        using var scratch = new Scratch();
        File.WriteAllText(scratch["layout.c"], Source);
        Run("/usr/bin/cc", scratch["layout.c"], "-o", scratch["layout"]);
        string[] ours = [.. numbers.Select(number => number.ToHex(8)), .. structures.Select(Convert.ToHexString)];
        Assert.Equal(Run(scratch["layout"]), ours);
    }

    [Theory]
    [InlineData(23, 0, 23)]
    [InlineData(535, 0, 23)]
    [InlineData(511, 1, 7)]
    public void A_number_is_a_sysfs_number_or_a_pin_of_a_raspberry_pi(int number, int chip, int offset)
    {
        List<GpioChip> chips = [Header, Expander];
        List<GpioRange> ranges = [new(Header.Label, 512, 58), new(Expander.Label, 504, 8)];
        Assert.Equal((chips[chip], offset), GpioChips.Locate(number, chips, ranges));
    }

    [Fact]
    public void A_number_that_fits_no_chip_or_two_is_refused()
    {
        List<GpioChip> twins = [Expander, Expander with { Device = "/dev/gpiochip2" }];
        List<GpioRange> ranges = [new(Expander.Label, 504, 8)];
        Expect.Error(RadioErrorId.PortNotFound, "no line was driven", () => GpioChips.Locate(3, [Expander], ranges));
        Expect.Error(RadioErrorId.PortNotFound, "gpiochip2", () => GpioChips.Locate(505, twins, ranges));
    }

    [SkippableFact]
    public void A_missing_a_wrong_and_a_busy_device_are_told_apart()
    {
        Skip.IfNot(Libc.IsLinux);
        using var scratch = new Scratch();
        var path = scratch["spidev0.0"];
        Expect.Error(RadioErrorId.PortNotFound, "There is no SPI device", () => Open(path));
        File.WriteAllBytes(path, []);
        Expect.Error(RadioErrorId.PortNotFound, "is no SPI device", () => Open(path));
        using var holder = File.OpenRead(path);
        Expect.Error(RadioErrorId.PortBusy, $"process {Environment.ProcessId}", () => Open(path));
        Expect.Error(RadioErrorId.PortNotFound, "is no GPIO chip", () => GpioChips.Locate(new GpioLine(path, 0)));
    }

    [Fact]
    public void A_forbidden_device_names_its_group() =>
        Expect.Error(RadioErrorId.PortAccessDenied, "-aG spi", () => throw BusDevice.Spi.Explain("/x", Libc.Denied));

    private static void Open(string path)
    {
        var hardware = new LinuxSpiHardware(path);
        try
        {
            hardware.Open(250_000, []);
        }
        finally
        {
            hardware.Close();
        }
    }

    private static string[] Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
