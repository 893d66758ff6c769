namespace RadioTools.Tests;

public class BinaryDumpTests
{
    [Fact]
    public void Bits_give_the_frames_of_the_raw_capture()
    {
        var imported = Imported.Sample("xxd-b.log");
        Assert.Empty(imported.Errors.Concat(imported.Warnings));
        Assert.Equal(Imported.Sample("raw.bin").Frames, imported.Frames);
    }

    [Fact]
    public void Bits_give_the_bare_message_that_they_spell()
    {
        const string Dump = "00000000: 00000001 00000000 00000110 00000011 11111111 11111111  ......";
        Assert.Equal(["01 00 06 03 FF FF"], Imported.Text(Dump, "Dpa", "Bare").Frames);
    }

    [Fact]
    public void Hex_of_ones_and_zeros_is_not_bits() =>
        Assert.Null(new BinaryRows().Read("00000000: 01000001 00001011                    ........"));
}
