using RadioTools.Nivis;

namespace RadioTools.Tests;

public class NivisCodecTests
{
    [SkippableFact]
    public void Every_vector_decodes() => Assert.All(Decoding.Vectors("nivis"), vector =>
    {
        var (frame, expect) = ((NivisFrame)Decoding.ThreeWays("Auto", vector.Hex()), vector.GetProperty("expect"));
        Assert.StartsWith(expect.Text("message")![..4], frame.Name, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(expect.Text("messageId") ?? "0", $"{frame.MessageId}");
    });

    [Theory]
    [InlineData("Isa100", "40 06 01 00", "MaxUartSpeed")]
    [InlineData("WirelessHart", "40 06 01 01 04", "UpdateUartSpeed")]
    [InlineData("Auto", "40 06 01 00", "Api6")]
    [InlineData("Auto", "68 07 01 00", "Busy")]
    [InlineData("Auto", "58 03 01 00", "ChangeAccepted")]
    [InlineData("Isa100", "30 1C 80 00", "FullApi.GetInitialInfo")]
    [InlineData("WirelessHart", "30 06 80 00", "FullApi.GetInitialInfo")]
    [InlineData("WirelessHart", "70 01 05 00", "FullApi.BurstPipe0")]
    public void A_frame_is_named_by_its_dialect(string dialect, string content, string name) => Assert.Equal(name, new NivisCodec(dialect) is var codec ? codec.Read(codec.Frame(HexText.Parse(content)), Way.Unknown).Name : "");

    [Fact]
    public void A_publish_packet_is_split_by_the_published_attributes()
    {
        var packet = (NivisPublishPacket)new NivisCodec("Publish") { Published = [1, 16] }.Read(HexText.Parse("01 07 05 43 11 00 00 01"), Way.Unknown);
        Assert.Equal("sequence 7: 1=145, 16=True", packet.Summary);
    }

    [Fact]
    public void What_is_not_a_number_is_null() => Assert.Null(NivisAttributes.Decode(1, [0xFF, 0xFF, 0xFF, 0xFF]));
}
