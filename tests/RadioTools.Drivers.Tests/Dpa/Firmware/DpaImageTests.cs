using RadioTools.Dpa;
using static RadioTools.Tests.CodeFiles;

namespace RadioTools.Tests;

public class DpaImageTests
{
    private static readonly byte[] Small = Code(34);

    public static TheoryData<string, string> FaultyFiles =>
        new()
        {
            { "\r\n", "It is empty" },
            { "MZ", "neither a handler" },
            { Hex(Small).Replace(EndRecord, ""), "no end record" },
            { Hex(Small) + Hex(Small), "Line 8 comes after the end record" },
            { Hex(Small, ":027AFE0008007F"), "Line 7 has a wrong checksum" },
            { Hex(Small, ":037AFE0008007D"), "announces 3 bytes and has 2" },
            { Hex(Small, ":027AFE00O8007E"), "not an Intel HEX record" },
            { Hex(Small, Record(0, [0, 0, 0, 0], type: 5)), "type 5" },
            { Hex(Small, Record(0x7450, [1, 2])), "Two records fill address 0x7450" },
            { Hex(Small, Record(0x7600, [1, 2])), "0x7600 to 0x7601, apart from the handler" },
            { Hex(Small, Record(0x7AFE, [9, 0])), "apart from the handler" },
            { Hex(Small, Record(0x5800, [1, 2])), "extended flash" },
            { Hex([]), "no code at address 0x7440" },
            { Hex([0, 0, .. Small]), "handler mark" },
            { Hex(Code(33)), "half an instruction" },
            { Hex(Code(1730)), "can load 1728" },
            { Hex(Code(10690), Identification(0x46, 5, 2)), "can load 10688" },
            { Plugin(3, "ChangeOS-TR7xD-403(08C8)-404(08D5)"), "OS-change" },
            { Plugin(3) + "\n#$UpdateTime: 8", "OS-change" },
            { Plugin(3, "HWP-Node-STD-7xD-V224-151201"), "from 2.26" },
            { Plugin(3).Replace("0001\n", "0002\n"), "Line 7 is code line 2, where 1 is due" },
            { Plugin(3).Replace("0001\n", "01\n"), "Line 7 is not 40 hex digits" },
            { Plugin(0), "no code" },
            { Plugin(3, systems: "4308"), "not a list of OS versions" },
            { Plugin(3, module: "4"), "MCU and the series" },
            { Plugin(3).Replace("#$", "# "), "lacks the '#$' lines" },
        };

    [Fact]
    public void The_guides_minimal_handler_has_the_guides_length_and_checksum()
    {
        var code = HexText.Parse("640070080A3A031D0A3225002F08403A 031D053220000D1A02322B00B8140310 0800");
        var image = DpaImage.Read(Hex(code, ":027AFE0008007E"), "minimal.hex");
        Assert.Equal((34, 64, 0x0D4A), (image.CodeLength, image.Bytes.Length, image.Checksum(416)));
        Assert.Equal(0xEA3A, (image with { Bytes = [.. code, .. new byte[30]] }).Checksum(224));
    }

    [Fact]
    public void A_sum_of_255_stays() => Assert.Equal(0xFFFF, DpaImageChecksum.Of([0xFE], start: 1));

    [Fact]
    public void Load_code_is_laid_out_as_in_the_gateways_capture() =>
        Assert.Equal("01 00 20 80 00 F8 68", HexText.Format(new DpaLoadCode(false, 0x2000, 128, 0x68F8).Data(true)));

    [Theory]
    [MemberData(nameof(FaultyFiles))]
    public void A_faulty_file_is_refused_with_its_cause(string text, string cause) =>
        Expect.Error(RadioErrorId.InvalidArgument, cause, () => DpaImage.Read(text, "file"));

    [Theory]
    [InlineData("\r\n", "utf-8")]
    [InlineData("\r", "utf-8")]
    [InlineData(" \n\n", "utf-16")]
    public void Line_ends_case_marks_and_blank_lines_give_the_same_image(string lineEnd, string encoding)
    {
        using var scratch = new Scratch();
        foreach (var (text, bytes) in new[] { (Hex(Code(128)), Code(128)), (Plugin(4), PluginCode(4)) })
        {
            var typed = lineEnd + text.ToLowerInvariant().Replace("\n", lineEnd);
            File.WriteAllText(scratch["code"], typed, Encoding.GetEncoding(encoding));
            Assert.Equal(bytes, DpaFirmwareUpdate.ReadFile(scratch["code"]).Bytes);
        }
    }

    [Fact]
    public void Records_may_come_in_any_order_and_by_segment()
    {
        string[] records = [Record(0, [0x07, 0x40], type: 2), Record(0x42, [8, 0]), Record(0x40, [0x64, 0]), EndRecord];
        var image = DpaImage.Read(string.Join("\n", records), "file");
        Assert.Equal("64 00 08 00 FF 34", HexText.Format(image.Bytes[..6]));
    }

    [Fact]
    public void Data_for_the_eeproms_is_not_dropped_unasked()
    {
        using var scratch = new Scratch();
        var path = scratch["data.hex"];
        File.WriteAllText(path, Hex(Small, Record(0x480, [1, 0, 2, 0]), Record(0, [0, 1], 4), Record(0xE004, [7, 0])));
        const string places = "EEEPROM 0x40 to 0x41, EEPROM 0x02 to 0x02";
        Expect.Error(RadioErrorId.InvalidArgument, places, () => DpaFirmwareUpdate.ReadFile(path));
        Assert.Equal(34, DpaFirmwareUpdate.ReadFile(path, skipsEepromData: true).CodeLength);
    }

    [Theory]
    [InlineData("43", "41", true)]
    [InlineData("42;4308C8", "41", true)]
    [InlineData("4308C008CF", "41", true)]
    [InlineData("4308C9", "41", false)]
    [InlineData("4308C908CF;44", "41", false)]
    [InlineData("43", "40", false)]
    [InlineData("43", "51", false)]
    public void A_plugins_header_is_compared_with_the_module(string systems, string module, bool fits)
    {
        var image = DpaImage.Read(Plugin(2, systems: systems, module: module), "file");
        Assert.Equal(fits, image.Misfit(new(0x43, 0x24, 0x08C8)) is null);
    }

    [Fact]
    public void Series_g_needs_a_handler_that_names_it()
    {
        var module = new DpaModule(0x46, 0x25, null);
        Assert.Null(DpaImage.Read(Hex(Small, ":06700000460005008200BD"), "file").Misfit(module));
        Assert.Contains("does not say", DpaImage.Read(Hex(Small), "file").Misfit(module));
    }

    [Fact]
    public void A_plugin_without_its_closing_line_looks_cut_short()
    {
        Assert.False(DpaImage.Read(Plugin(3), "file").LooksCutShort);
        Assert.True(DpaImage.Read(Plugin(3).TrimEnd('*', ' ', '#'), "file").LooksCutShort);
    }
}
