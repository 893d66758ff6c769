namespace RadioTools.Tests;

public class TraceTests
{
    private static readonly byte[] Sample = File.ReadAllBytes(Repository.Path("tests/Samples/v1/wavecard.pcapng"));

    [Fact]
    public void A_trace_that_is_cut_at_any_byte_keeps_the_messages_before()
    {
        var all = Read(Sample, Job.None).Select(message => message.ToString()).ToList();
        for (int length = 200, before = 0; length < 1500; length++)
        {
            var kept = Read(Sample[..length], Job.None).Select(message => message.ToString()).ToList();
            Assert.Equal(all.Take(kept.Count), kept);
            Assert.InRange(kept.Count, before, before + 1);
            before = kept.Count;
        }
    }

    [Fact]
    public void Damage_gives_its_offset_after_the_messages_before_it()
    {
        var (damaged, messages) = (Sample[..], new List<RadioMessage>());
        Array.Fill(damaged, (byte)0xEE, 1000, 200);
        Expect.Error(RadioErrorId.InvalidFrame, "offset ", () => messages.AddRange(Read(damaged, Job.None)));
        Assert.NotEmpty(messages);
    }

    [Theory]
    [InlineData("TX: FF 02 04 06 56 02 03", "Sent", null)]
    [InlineData("\u001B[32m10:15:01.120\u001B[0m RX FF 02 04 06 56 02 03\u001B[0m", "Received", "10:15:01.120")]
    [InlineData("[10:15:01.120] <- ff 02 04 06 56 02 03", "Received", "10:15:01.120")]
    [InlineData("02.03.2026 10:15:01,120 > FF-02-04-06-56-02-03", "Sent", "10:15:01.120")]
    [InlineData("0xFF,0x02,0x04\n0x06,0x56,0x02,0x03", null, null)]
    [InlineData("3/2/2026 10:15:01 PM RX (7 bytes): FF020406560203", "Received", "22:15:01.000")]
    public void Terminals_logs_are_read(string log, string? direction, string? time)
    {
        var message = Assert.Single(Read(log.AsAscii(), Job.None));
        Assert.Equal(
            ("ACK", direction, time),
            (message.Name, message.Direction, message.Time?.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture))
        );
    }

    [Fact]
    public void A_gateways_log_is_read() =>
        Assert.Equal(
            ["Sent Request", "Received Confirmation", "Received Response"],
            Read(File.ReadAllBytes(Repository.Path("tests/Samples/gateway.log")), Job.None)
                .Select(message => $"{message.Direction} {message.Kind}")
        );

    [Fact]
    public void A_damaged_line_is_named_and_the_rest_is_read()
    {
        var failures = new List<RadioException>();
        var log = "FF 02 04 06 56 02 03\nFF 02 04 0G 56 02 03\nFF 02 04 06 56 02 03\n".AsAscii();
        Assert.Equal(2, Read(log, new() { Failures = failures.Add }).Count());
        Assert.Contains("line 2", Assert.Single(failures).Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Dear reader,\nthis is prose.")]
    [InlineData("\u0089PNG\r\n\u001a\n\0\0\0")]
    public void What_is_no_trace_says_so(string text) =>
        Expect.Error(RadioErrorId.InvalidFrame, "not a trace", () => _ = Read(text.AsAscii(), Job.None).ToList());

    private static IEnumerable<RadioMessage> Read(byte[] file, Job job) =>
        Catalog.Trace("trace").Read(job, new MemoryStream(file), DateTime.Today);
}
