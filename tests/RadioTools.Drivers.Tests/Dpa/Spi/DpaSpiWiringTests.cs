using System.Text.Json;
using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>What the SPI transport asks of the kernel: which lines, in which order, and with which delays.</summary>
public class DpaSpiWiringTests
{
    [Theory]
    [InlineData("/dev/spidev0.0", "")]
    [InlineData("/dev/spidev0.0?board=kon-rasp-01", "23=1")]
    [InlineData("/dev/spidev0.0?board=IQD-GW-01&pgm=none", "19=1 10=1")]
    [InlineData("?board=IQD-GW-02", "3=0 19=1 6=0 7=0 10=1")]
    [InlineData("?board=Unipi-Axon&power=none&pgm=none", "18=1")]
    [InlineData("/dev/spidev0.0?busEnable=7", "7=1")]
    [InlineData("/dev/spidev0.0?power=23&busEnable=7&reset=true", "23=1 7=1 7=0 23=0 23=1 7=1")]
    public void Only_the_named_lines_are_driven(string address, string expected)
    {
        var (transport, kernel) = Create(address);
        transport.Open(kernel);
        transport.Dispose();
        Assert.Equal(expected, string.Join(" ", kernel.Levels.Select(change => change.Text)));
    }

    [Fact]
    public void A_reset_keeps_the_vendors_times_and_is_not_repeated_by_a_reconnection()
    {
        var (transport, kernel) = Create("/dev/spidev0.0?power=23&reset=true");
        transport.Open(kernel);
        Assert.Equal([0, 1, 301], kernel.Levels.Select(change => change.At));
        Assert.Equal(802, transport.Clock.Now);
        transport.Close();
        transport.Open(kernel);
        Assert.Single(kernel.Levels, change => change.Text == "23=0");
    }

    [Fact]
    public void Stopping_a_reset_leaves_the_power_on()
    {
        var (transport, kernel) = Create("/dev/spidev0.0?power=23&reset=true");
        using var stop = new CancellationTokenSource();
        transport.Opening = stop.Token;
        transport.Clock.Schedule(100, stop.Cancel);
        Assert.Throws<OperationCanceledException>(() => transport.Open(kernel));
        Assert.Equal("23=1 23=0 23=1", string.Join(" ", kernel.Levels.Select(change => change.Text)));
    }

    [Theory]
    [InlineData("/dev/spidev0.0?board=IQD-GW-03", "is not a board")]
    [InlineData("/dev/spidev0.0?powr=23", "is not an option of spi://")]
    [InlineData("/dev/spidev0.0?power", "power")]
    [InlineData("/dev/spidev0.0?power=-1", "power")]
    [InlineData("/dev/spidev0.0?power=23&power=24", "twice")]
    [InlineData("/dev/spidev0.0?board=UP&pgm=23", "are both GPIO 23")]
    [InlineData("/dev/spidev0.0?reset=true", "needs power=")]
    [InlineData("?board=Unipi-Axon", "disagree")]
    [InlineData("spidev0.0", "whole path")]
    public void A_doubtful_name_is_refused(string address, string words) =>
        Expect.Error(RadioErrorId.InvalidArgument, words, () => DpaSpiScheme.Parse(address));

    [Fact]
    public void The_device_is_the_place_however_its_lines_are_named()
    {
        var scheme = new DpaSpiScheme(new DpaFamily());
        Assert.Equal(
            new Endpoint("spi:///dev/spidev1.0?power=19", scheme),
            new Endpoint("SPI://?board=IQD-GW-01", scheme)
        );
    }

    [Fact]
    public void A_line_can_be_an_offset_on_a_chip()
    {
        var lines = DpaSpiScheme.Parse("?board=UP&chip=4&pgm=gpiochip1:5").Wiring.Lines;
        Assert.Equal(new("/dev/gpiochip4", 23), lines[DpaSpiRole.Power]);
        Assert.Equal(new("/dev/gpiochip1", 5), lines[DpaSpiRole.Pgm]);
    }

    [SkippableFact]
    public void A_packet_is_clocked_with_the_calls_of_the_vendors_library()
    {
        var path = Repository.Path("../shared/vectors/dpa-spi.json");
        Skip.IfNot(File.Exists(path), "The published vectors are not beside this checkout.");
        var vector = JsonSerializer
            .Deserialize<List<JsonElement>>(File.ReadAllText(path))!
            .Single(entry => entry.TryGetProperty("ioctls", out _));
        string Step(JsonElement step) =>
            $"({step.GetProperty("len")} {step.GetProperty("delayUs")} {step.GetProperty("csChange")})";
        var expected = vector
            .GetProperty("ioctls")
            .EnumerateArray()
            .Select(call => string.Concat(call.EnumerateArray().Select(Step)));

        var kernel = new Kernel(new(Pace.Virtual));
        new DpaSpiBus(kernel, isSlow: false, kernel.Clock).Exchange(
            HexText.Parse(vector.GetProperty("mosi").ToString())
        );
        Assert.Equal(expected, kernel.Calls);
    }

    [Fact]
    public void Slow_timing_releases_select_and_pauses_after_every_byte()
    {
        var kernel = new Kernel(new(Pace.Virtual));
        new DpaSpiBus(kernel, isSlow: true, kernel.Clock).Exchange(DpaSpiPacket.Write([0]));
        Assert.Equal(Enumerable.Repeat("(0 10 0)(1 10 0)", 5), kernel.Calls);
        Assert.Equal(4, kernel.Clock.Now, precision: 6);
    }

    [Fact]
    public void A_failing_transfer_loses_the_link_once()
    {
        var (transport, kernel) = Create("/dev/spidev0.0");
        transport.Open(kernel);
        kernel.Fails = true;
        transport.Clock.Wait(new(), () => false, 100, mayJump: true, default);
        Assert.Equal(["gone"], kernel.Losses);
    }

    private static (DpaSpiTransport Transport, Kernel Kernel) Create(string address)
    {
        var kernel = new Kernel(new(Pace.Virtual));
        return (new(kernel, DpaSpiScheme.Parse(address).Wiring, kernel.Clock), kernel);
    }

    private sealed class Kernel(RadioClock clock) : ISpiHardware, ITransportListener
    {
        public RadioClock Clock => clock;

        public List<(string Text, double At)> Levels { get; } = [];

        public List<string> Calls { get; } = [];

        public List<string> Losses { get; } = [];

        public bool Fails { get; set; }

        public void Open(int speedHz, IReadOnlyList<GpioLine> lines) => Assert.Equal(250_000, speedHz);

        public byte Transfer(SpiTransfer[] steps)
        {
            static string Text(SpiTransfer step) =>
                $"({(step.Sent is null ? 0 : 1)} {step.DelayUs} {(step.KeepsSelect ? 1 : 0)})";
            Calls.Add(string.Concat(steps.Select(Text)));
            return Fails ? throw new IOException("gone") : DpaSpiStatus.Ready;
        }

        public void Drive(GpioLine line, bool isHigh) => Levels.Add(($"{line.Number}={(isHigh ? 1 : 0)}", clock.Now));

        public void Close() { }

        public void Received(byte[] buffer, int count) { }

        public void Lost(string cause) => Losses.Add(cause);
    }
}
