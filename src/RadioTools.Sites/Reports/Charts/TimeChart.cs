namespace RadioTools;

/// <summary>One quantity over time, as a line for each sensor. In a crowd, only the extremes are coloured.</summary>
/// <param name="series">Each has a value with a time, and one of them has two times.</param>
internal sealed class TimeChart(List<ReadingSeries> series)
{
    /// <summary>They stay apart for readers who confuse red and green.</summary>
    private static readonly string[] Colours = ["#1f63b5", "#d55e00", "#009e73", "#a8559b", "#b58900", "#1c2430"];

    private readonly Chart _chart = new([
        .. series.SelectMany(one => one.Points).Select(at => at.Value).OfType<double>(),
    ]);
    private readonly DateTime _first = series.Min(one => one.Points[0].Time);
    private readonly DateTime _last = series.Max(one => one.Points[^1].Time);

    public string Draw()
    {
        var named = Named();
        var crowd = series.Except(named.Select(line => line.Series)).ToList();
        var marks = new StringBuilder($"<g class=\"crowd\">{string.Concat(crowd.Select(Line))}</g>");
        var legend = new List<string>();
        foreach (var (one, label) in named)
        {
            var colour = $"style=\"color:{Colours[legend.Count]}\"";
            marks.Append(Html.Svg($"<g {colour}>{Line(one)}</g>"));
            legend.Add($"<b {colour}>—</b>&nbsp;{Html.Escape(label)}");
        }

        if (crowd.Count > 0)
        {
            legend.Add($"grey: {crowd.Count} more");
        }

        marks.Append(Chart.Label(0, Stamp(_first), "start")).Append(Chart.Label(1, Stamp(_last), "end"));
        return _chart.Draw(series[0].Quantity, marks.ToString(), string.Join(" · ", legend));
    }

    private string Stamp(DateTime time) =>
        _last - _first < TimeSpan.FromHours(1) ? Values.Format(time) : Html.Time(time);

    /// <summary>The lines that get a colour, and their words in the legend.</summary>
    private List<(ReadingSeries Series, string Label)> Named()
    {
        var lines = series.Count <= Colours.Length ? series : series.FindAll(one => one.SpansTime);
        if (lines.Count <= Colours.Length)
        {
            return lines.ConvertAll(one => (one, one.Label));
        }

        var lowest = series.OrderBy(one => one.Points.Min(point => point.Value)).First();
        var highest = series.OrderBy(one => one.Points.Max(point => point.Value)).Last();
        return lowest == highest
            ? [(lowest, $"lowest and highest: {lowest.Label}")]
            : [(lowest, $"lowest: {lowest.Label}"), (highest, $"highest: {highest.Label}")];
    }

    private double XOf(DateTime time) => Chart.X((time - _first).TotalSeconds / (_last - _first).TotalSeconds);

    private string Line(ReadingSeries sensor)
    {
        var steps = new StringBuilder();
        var pen = 'M';
        foreach (var (time, value) in sensor.Points.GroupBy(point => (int)XOf(point.Time)).SelectMany(Telling))
        {
            // A missing value breaks the line, so that none is made up. The empty step keeps a lone value visible.
            if (value is { } known)
            {
                steps.Append(Html.Svg($"{pen}{XOf(time):0.#} {_chart.Y(known):0.#}")).Append(pen == 'M' ? "h0" : "");
            }

            pen = value is null ? 'M' : 'L';
        }

        var look = sensor.SpansTime ? "line" : "line dot";
        return $"<path class=\"{look}\" d=\"{steps}\"><title>{Html.Escape(sensor.Label)}</title></path>";
    }

    /// <summary>Of the points on one pixel, those that show: the lowest, the highest and a break.</summary>
    private static IEnumerable<(DateTime Time, double? Value)> Telling(
        IEnumerable<(DateTime Time, double? Value)> points
    )
    {
        var ranked = points.OrderBy(point => point.Value).ToList();
        var lowest = ranked.Where(point => point.Value is not null).Take(1);
        return lowest.Concat([ranked[0], ranked[^1]]).Distinct().OrderBy(point => point.Time);
    }
}
