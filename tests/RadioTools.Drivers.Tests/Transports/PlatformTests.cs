namespace RadioTools.Tests;

public class PlatformTests
{
    [Theory]
    [InlineData("com12", "COM12")]
    [InlineData("COM3:", "COM3")]
    [InlineData(@"\\.\COM12", "COM12")]
    [InlineData(@"\\?\com12", "COM12")]
    [InlineData("/dev/tty.usbserial-A1", "/dev/cu.usbserial-A1")]
    [InlineData("/dev/ttyUSB0", "/dev/ttyUSB0")]
    public void All_spellings_of_a_port_are_one_port(string spelling, string name) =>
        Assert.Equal(name, SerialNames.Canonical(spelling));

    [Fact]
    public void An_adapter_on_macOS_is_listed_once()
    {
        string[] listed = ["/dev/tty.usbserial-A1", "/dev/cu.usbserial-A1", "/dev/tty.lonely", "COM3", "COM3"];
        Assert.Equal(["/dev/cu.usbserial-A1", "/dev/tty.lonely", "COM3"], SerialNames.WithoutTwins(listed));
    }

    [Fact]
    public void A_write_that_the_system_aborts_is_a_fault_of_the_link_and_no_cancellation()
    {
        using var transport = new AbortingTransport();
        var error = Assert.Throws<IOException>(() => transport.Write([0x7E]));
        Assert.True(Transport.IsLinkFault(error));
        Assert.Contains("aborted", error.Message);
    }

    [Fact]
    public void A_pause_is_never_shorter_than_asked()
    {
        using var clock = new RadioClock(Pace.Real);
        for (var round = 0; round < 20; round++)
        {
            var start = clock.Now;
            clock.Pause(1);
            Assert.True(clock.Now - start >= 1);
        }
    }

    private sealed class AbortingTransport() : ThreadedTransport(new PortSettings(Rig.Opener.Parse("COM3")))
    {
        protected override void Connect() { }

        protected override int Read(byte[] buffer) => 0;

        protected override void Send(byte[] bytes) => throw new OperationCanceledException();

        protected override void Interrupt() { }

        protected override void Disconnect() { }
    }
}
