namespace RadioTools;

/// <summary>A guess at whose frames a capture holds, and how many bytes of its sample they explain.</summary>
internal sealed record Content(RadioFamily Family, CaptureRules Rules, string Variant, long Covered, long Size)
{
    public bool IsConvincing => Covered > 0 && Covered * 4 >= Size;

    /// <summary>No other reading of the file could explain much more.</summary>
    public bool IsComplete => Covered > 0 && Covered * 10 >= Size * 9;

    public bool HasFraming => Family.CreateCodec(Variant).CreateDecoder(Way.Unknown) is not null;

    /// <summary>The best guess among the families and variants that the user left open.</summary>
    public static Content Recognize(CaptureSource source, IReadOnlyList<Chunk> sample)
    {
        var isBus = sample.Any(chunk => chunk.Miso is not null);
        var contents =
            from family in source.Trace.Candidates
            from variant in VariantsOf(source, family, isBus)
            select Measure(family, source.RulesOf(family), variant, sample);
        return contents.OrderByDescending(content => content.Covered).First();
    }

    /// <summary>Each direction or wire is a stream of its own.</summary>
    public static (string, Way) StreamOf(Chunk chunk) => (chunk.Lane, chunk.Lane.Length > 0 ? Way.Unknown : chunk.Way);

    private static string[] VariantsOf(CaptureSource source, RadioFamily family, bool isBus)
    {
        if (source.Trace is { Family: not null, Variant: not null })
        {
            return [family.PickVariant(source.Trace.Variant, offline: true)];
        }

        if (source.Trace.Family is { ProbedVariants: [] })
        {
            // It is never guessed, but the user has named it.
            return family.Variants;
        }

        return isBus && source.RulesOf(family).BusVariant is { } variant ? [variant] : family.ProbedVariants;
    }

    private static Content Measure(RadioFamily family, CaptureRules rules, string variant, IReadOnlyList<Chunk> sample)
    {
        var content = new Content(family, rules, variant, 0, sample.Sum(chunk => (long)chunk.Bytes.Length));
        if (!content.HasFraming)
        {
            return content;
        }

        var streams = rules.ReadBus(sample).GroupBy(StreamOf, chunk => chunk.Bytes);
        var frames = streams.SelectMany(stream => FrameSniffer.FramesIn(family, variant, stream)).ToList();
        var covered = frames.Sum(frame => frame.Length);

        // Frames without a check show the family only where there is little else.
        var isMost = covered * 4 >= content.Size * 3;
        var evidence = isMost ? covered : frames.Where(rules.IsChecked).Sum(frame => frame.Length);
        return content with { Covered = evidence };
    }
}
