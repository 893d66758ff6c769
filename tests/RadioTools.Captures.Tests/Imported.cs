namespace RadioTools.Tests;

/// <summary>All that an import gave.</summary>
internal sealed record Imported(List<RadioMessage> Messages, List<string> Warnings, List<string> Errors)
{
    public static readonly DateTime Day = new(2026, 6, 15);

    public List<string> Frames => Messages.ConvertAll(message => HexText.Format(message.Bytes));

    public List<string> Ways => Messages.ConvertAll(message => message.Way.ToString());

    public static Imported Text(string text, string? protocol = null, string? variant = null) =>
        Of(Encoding.UTF8.GetBytes(text), protocol, variant);

    public static Imported Sample(string name) =>
        Of(File.ReadAllBytes(Repository.Path($"tests/Samples/captures/{name}")));

    public static Imported Of(byte[] file, string? protocol = null, string? variant = null)
    {
        var result = new Imported([], [], []);
        var job = new Job { Warnings = result.Warnings.Add, Failures = error => result.Errors.Add(error.Message) };
        var source = Catalog.Trace("capture", protocol, variant);
        result.Messages.AddRange(source.Read(job, new MemoryStream(file), Day));
        return result;
    }
}
