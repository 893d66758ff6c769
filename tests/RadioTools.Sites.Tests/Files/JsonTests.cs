namespace RadioTools.Tests;

/// <summary>What people's files may hold. Release 0.2.0 read the same from each, but for the exponents.</summary>
public class JsonTests
{
    [Theory]
    [InlineData("""{"a":1,}""", "1")]
    [InlineData("""{"a":[1,2,],}""", "1, 2")]
    [InlineData("""{"a":0x05}""", "0x05")]
    [InlineData("""{"a":051606304A44}""", "051606304A44")]
    [InlineData("""{"a":81000E12}""", "81000E12")]
    [InlineData("""{"a":2.20}""", "2.20")]
    [InlineData("""{"a":15m}""", "15m")]
    [InlineData("""{"a":Now}""", "Now")]
    [InlineData("""{"a":true}""", "true")]
    [InlineData("""{"a":1,"b":{"c":2}""", "1")]
    [InlineData("""{"a":1}}""", "1")]
    [InlineData("""{"b":2}{"a":1}""", "1")]
    public void A_hand_written_value_stays_as_it_was_spelt(string text, string expected) =>
        Assert.Equal(expected, Values.Format(Json.ReadObject(text)["a"]));

    [Theory]
    [InlineData("9.7E+00", 9.7)]
    [InlineData("2.1125e1", 21.125)]
    [InlineData("-625E-4", -0.0625)]
    [InlineData("1.1E3", 1100)]
    public void A_number_may_have_an_exponent(string number, double expected) =>
        Assert.Equal(expected, Values.ToReal(Json.ReadObject($"{{\"a\":{number}}}")["a"], "a"));

    [Fact]
    public void A_whole_number_with_an_exponent_is_whole() =>
        Assert.Equal(1100, Values.AsInteger(Json.ReadObject("""{"a":1.1E+03}""")["a"]));

    [Fact]
    public void A_serializers_type_hint_is_no_setting() =>
        Assert.Equal(["a"], Json.ReadObject("""{"__type":"Profile","a":1}""").Keys);

    [Theory]
    [InlineData("""{"a":1""")]
    [InlineData("""{"a":"x}""")]
    [InlineData("""{"a":[{"b":1}""")]
    [InlineData("""{"a":1 "b":2}""")]
    [InlineData("""{"a":[1 2]}""")]
    [InlineData("""{"a":1,,"b":2}""")]
    [InlineData("""{"a":abc}""")]
    [InlineData("""{"a":}""")]
    [InlineData("""{"a":1,"A":2}""")]
    [InlineData("{\"a\":\"x\ny\"}")]
    [InlineData("""{"a":[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]}""")]
    public void A_damaged_object_is_refused(string text) => Assert.Throws<FormatException>(() => Json.ReadObject(text));
}
