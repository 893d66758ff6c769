namespace RadioTools;

/// <summary>Tells whose frames some bytes are.</summary>
internal static class FrameSniffer
{
    private const int ShortestEvidence = 4;

    /// <summary>The valid frames of the family in a stream, without those too short to be evidence.</summary>
    public static List<byte[]> FramesIn(RadioFamily family, string variant, IEnumerable<byte[]> stream)
    {
        List<byte[]> frames = [];
        var decoder = family.CreateCodec(variant).CreateDecoder(Way.Unknown)!;
        decoder.FrameFound = frames.Add;
        foreach (var bytes in stream)
        {
            decoder.Feed(bytes);
        }

        decoder.Finish();
        return frames.FindAll(frame => frame.Length >= ShortestEvidence);
    }

    public static string? Recognize(IEnumerable<RadioFamily> families, byte[] bytes)
    {
        foreach (var family in families)
        {
            var variants = family.ProbedVariants;
            if (Array.Find(variants, variant => FramesIn(family, variant, [bytes]).Count > 0) is { } found)
            {
                return variants.Length > 1 ? $"{family.Protocol} ({found})" : family.Protocol;
            }
        }

        return null;
    }
}
