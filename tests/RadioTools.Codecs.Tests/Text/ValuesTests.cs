namespace RadioTools.Tests;

public class ValuesTests
{
    [Theory]
    [InlineData("7E 00")]
    [InlineData("7e.00")]
    [InlineData("7E-00")]
    [InlineData("0x7E,0x00")]
    [InlineData("7E00")]
    [InlineData(" 0x7e, 0x0\r\n")]
    public void Hex_is_read_as_people_paste_it(string text) => Assert.Equal([0x7E, 0], HexText.Parse(text));

    [Theory]
    [InlineData("7E0")]
    [InlineData("7G")]
    [InlineData("1 2")]
    public void Half_bytes_are_refused(string text) =>
        Assert.Equal(RadioErrorId.InvalidArgument, Assert.Throws<RadioException>(() => HexText.Parse(text)).ErrorId);

    [Theory]
    [InlineData("")]
    [InlineData("1.5")]
    [InlineData("1E3")]
    [InlineData("1,000")]
    public void Nothing_is_rounded_or_taken_for_zero(string text) => Assert.Null(Values.AsInteger(text));

    [Fact]
    public void A_decimal_comma_is_read_unless_it_could_group_thousands()
    {
        Assert.Equal(9.7, Values.ToReal("9,7", "TxPower"));
        Assert.Contains(
            "thousands",
            Assert.Throws<RadioException>(() => Values.ToReal("1,100", "WakeupLength")).Message
        );
    }
}
