using CsCheck;
using RadioTools.Nivis;

namespace RadioTools.Tests;

public class FramingPropertyTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    private static readonly Gen<byte> Byte = Gen.Frequency(
        (2, Gen.Byte),
        (1, Gen.OneOf<byte>(0x7E, 0x7D, 0xF1, 0xF2, 0xFF, 0x02, 0x03, 0x0D, 0x3E, 0x81, 0x84))
    );

    public static TheoryData<string> Codecs => ["Uart", "Cdc", "Wavecard", "Isa100", "Avisaro"];

    [Theory]
    [MemberData(nameof(Codecs))]
    public void Frames_survive_any_slicing(string codec) =>
        Check(Gen.Select(Frame(codec).List[1, 6], Gen.Int[1, 40]), item =>
        {
            var (frames, decoder) = Decoding.Split(
                codec,
                item.Item1.SelectMany(frame => frame).ToList().InGroupsOf(item.Item2)
            );
            Assert.Equal(item.Item1, frames);
            Assert.Equal(0, decoder.BytesDropped);
        });

    [Theory]
    [MemberData(nameof(Codecs))]
    public void A_frame_is_found_after_noise(string codec) =>
        Check(Gen.Select(Gen.Byte.Array[1, 30], Frame(codec)), item =>
            Assert.Contains(Decoding.Split(codec, [item.Item1, item.Item2]).Frames, frame => frame.SameAs(item.Item2))
        );

    [Theory]
    [MemberData(nameof(Codecs))]
    public void Fields_cover_a_frame_without_gaps(string codec) => Check(Frame(codec), frame =>
        {
            var fields = Decoding.CodecFor(codec).Read(frame, Way.Sent).GetFields();
            Assert.Equal(
                fields.Skip(1).Select(field => field.Offset),
                fields.SkipLast(1).Select(field => field.Offset + field.Raw.Length)
            );
        });

    [Theory]
    [InlineData("Uart", "7E 00 00 06 80 00 00 00 00 A4 7E")]
    [InlineData("Wavecard", "FF 02 05 41 00 03 66 03")]
    [InlineData("Isa100", "F1 10 02 04 01 01 07 EE")]
    [InlineData("Avisaro", "85 00 01 1C 83 2D")]
    public void A_bad_crc_is_counted_and_the_next_frame_is_found(string codec, string hex)
    {
        var (good, bad) = (HexText.Parse(hex), HexText.Parse(hex));
        bad[^2] ^= 0x10;
        var (frames, decoder) = Decoding.Split(codec, [bad, good]);
        Assert.Equal([good], frames);
        Assert.Equal(1, decoder.DamagedFrames);
        Assert.InRange(decoder.BytesDropped, bad.Length - 1, bad.Length);
    }

    [Theory]
    [MemberData(nameof(Codecs))]
    public void Endless_noise_holds_a_bounded_buffer(string codec)
    {
        var (decoder, noise) = (Decoding.CodecFor(codec).CreateDecoder(Way.Received)!, new byte[1_000_000]);
        new Random(1).NextBytes(noise);
        decoder.Feed(noise);
        Assert.InRange(decoder.Pending, 0, 8200);
    }

    [Fact]
    public void No_avisaro_answer_is_made_up_from_the_inside_of_another()
    {
        var frame = Avisaro.AvisaroCodec.Wrap(0x84, HexText.Parse("01 84 00 00 00 00 02"));
        Assert.Empty(Decoding.Split("Avisaro", [frame[..^3]]).Frames);
        frame[^1] ^= 1;
        Assert.Empty(Decoding.Split("Avisaro", [frame]).Frames);
    }

    [Fact]
    public void Spi_fill_between_nivis_frames_is_no_noise()
    {
        var (frames, decoder) = Decoding.Split(
            "Isa100",
            [HexText.Parse("F1 F1 F1 48 09 00 00 F2 0E 0E F1 F1 F1 10 02 04 01 01 07 EE F1")]
        );
        Assert.Equal((2, 0), (frames.Count, decoder.BytesDropped));
    }

    // CsCheck's seed fixes only its first case, so every case is drawn from one generator here.
    private static void Check<T>(Gen<T> generator, Action<T> property)
    {
        var random = PCG.Parse(Seed);
        for (var i = 0; i < 1000; i++)
        {
            property(generator.Generate(random, null, out _));
        }
    }

    private static Gen<byte[]> Frame(string codec) =>
        Byte.Array[6, 60]
            .Select(content =>
                codec == "Isa100"
                    ? NivisCodec.Wrap(content[0], content[1], content[2], content[3..])
                    : Decoding.CodecFor(codec).Frame(content)
            );
}
