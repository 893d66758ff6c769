using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>A code or a token in the wrong place is masked, and what only looks long is not.</summary>
public class SecretShapeTests
{
    private static readonly string Code = new IqrfCode(
        "8100A001",
        [.. Enumerable.Range(90, 16).Select(i => (byte)i)],
        2
    ).Encode();

    [Fact]
    public void Every_code_is_masked_also_with_a_character_missing()
    {
        var random = new Random(1);
        for (var i = 0; i < 2000; i++)
        {
            var key = new byte[16];
            random.NextBytes(key);
            var code = new IqrfCode($"{0x81000000 + i:X8}", key, i).Encode();
            Assert.Equal("'***', ***", SecretShapes.Mask($"'{code}', {code[1..]}"));
        }
    }

    [Theory]
    [InlineData("iqrfgd2;12;Ab+/Ab+/Ab+/Ab+/Ab+/Ab+/Ab+/Ab+/Ab+/Ab+/Ab0=")]
    [InlineData("Ab+/Ab+/Ab+/Ab+/Ab+/Ab+/Ab+/Ab+/Ab+/Ab+/Ab0=")]
    [InlineData("eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJ0ZXN0In0.c2lnbmF0dXJlLW9mLWEtdGVzdA")]
    public void A_token_is_masked_before_it_is_cut_short(string token) =>
        Assert.EndsWith("'***' is not.", Values.Refuse(token, "Node", "a number").Message);

    [Theory]
    [InlineData("8100A001 0519063028B5 0022FF0000021234")]
    [InlineData("00112233445566778899AABBCCDDEEFF00112233")]
    [InlineData("00112233445566778899aabbccddeeffAABBCCDD")]
    [InlineData("ArgumentTransformationMetadataException")]
    [InlineData("Building12Floor3Room45SensorNorthEast")]
    [InlineData("/dev/serial/by-id/usb-FTDI_FT232R_USB_UART_A50285BI-if00-port0")]
    public void Identities_hex_and_words_stay(string text) => Assert.Equal(text, SecretShapes.Mask(text));

    [Theory]
    [InlineData("Identity")]
    [InlineData("Node")]
    [InlineData("TokenVariable")]
    public void A_fault_does_not_quote_a_code(string column)
    {
        var manifest = new Manifest(Rig.Opener, new Profiles(_ => []), ".", new() { Use = ManifestUse.List });
        var error = Expect.Error(RadioErrorId.InvalidManifest, column, () =>
            manifest.ReadText($"Port,{column}\nsim://dpa,{Code}")
        );
        Assert.DoesNotContain(Code[..12], error.Message + Values.Format(error.Subject));
    }

    [Fact]
    public void A_journal_does_not_hold_a_code_that_names_a_row()
    {
        using var bench = new SiteBench();
        bench.Plug("0", "dpa?nodes=1");
        bench.Provision($"Name,Port,Protocol,Node,TxPower|{Code},slot://0,Dpa,1,2");

        Assert.DoesNotContain(Code, File.ReadAllText(bench.JournalPath));
        Assert.Equal("Changed", Assert.Single(bench.RollBack()).Status);
    }
}
