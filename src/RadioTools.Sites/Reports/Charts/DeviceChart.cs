namespace RadioTools;

/// <summary>One quantity as a bar for each device. A device with no value gets a red mark, and no bar.</summary>
internal sealed class DeviceChart(List<ReadingSeries> series)
{
    private const double BarShare = 0.8;
    private const double WidestBar = 36;
    private const int MostLabels = 10;
    private const double LetterWidth = 6;
    private const int MissingMark = 5;

    private readonly Chart _chart = new([0, .. series.Select(one => one.LatestValue).OfType<double>()]);

    public string Draw()
    {
        var every = (int)Math.Ceiling((double)series.Count / MostLabels);
        var room = (int)(Chart.Width * every / (series.Count * LetterWidth));
        string Label(ReadingSeries one, int at) =>
            at % every == 0 ? Chart.Label(Share(at), Tick(one, room), "middle") : "";
        var marks = series.Select(Bar).Concat(series.Select(Label));
        return _chart.Draw(series[0].Quantity, string.Concat(marks), Html.Escape(Caption()));
    }

    /// <summary>
    /// Names where all of them fit; else a node's number, or the end of the name, where names differ.
    /// </summary>
    private string Tick(ReadingSeries one, int room) =>
        one switch
        {
            _ when series.TrueForAll(other => other.History.Device.Name is not null && other.Label.Length <= room) =>
                one.Label,
            { History.Device.Node: { } node } => Values.Format(node),
            _ => one.Label.Length <= room ? one.Label : $"…{one.Label[^(room - 1)..]}",
        };

    private static string Describe(ReadingSeries one) =>
        $"{Html.Amount(one.LatestText, one.Quantity.Unit)}, {one.Label}";

    private double Share(int at) => (at + 0.5) / series.Count;

    private string Caption()
    {
        var ranked = series.Where(one => one.LatestValue is not null).OrderBy(one => one.LatestValue).ToList();
        var missing = ranked.Count == series.Count ? "" : $" No value (red): {series.Count - ranked.Count}.";
        return $"Lowest: {Describe(ranked[0])}. Highest: {Describe(ranked[^1])}.{missing}";
    }

    private string Bar(ReadingSeries one, int at)
    {
        var zero = _chart.Y(0);
        var end = one.LatestValue is { } value ? _chart.Y(value) : zero + MissingMark;
        var width = Math.Min(WidestBar, Chart.Width * BarShare / series.Count);
        var x = Chart.X(Share(at)) - (width / 2);
        var height = Math.Max(1, Math.Abs(end - zero));
        var box = Html.Svg(
            $"x=\"{x:0.##}\" y=\"{Math.Min(end, zero):0.#}\" width=\"{width:0.##}\" height=\"{height:0.#}\""
        );
        var look = one.LatestValue is null ? "none" : "mark";
        return $"<rect class=\"{look}\" {box}><title>{Html.Escape($"{one.Label}: {one.LatestText}")}</title></rect>";
    }
}
