using System.Management.Automation.Language;

namespace RadioTools.Cmdlets;

/// <summary>The command that is being typed, as far as its values are known without running anything.</summary>
internal sealed class TypedLine(CommandAst command, IDictionary bound, string word)
{
    /// <summary>The word at the cursor, without its quotes.</summary>
    public string Word { get; } = word.Trim('\'', '"');

    public bool IsQuoted { get; } = word is ['\'' or '"', ..];

    public bool IsPiped => command.Parent is PipelineAst pipeline && pipeline.PipelineElements[0] != command;

    /// <summary>The port that was named, or else every open one.</summary>
    public List<RadioPort> Ports => Value("Port") is { } port ? Session.Current.Find(port) : Session.Current.Ports;

    /// <summary>The families of those ports, or all of them while no port is open.</summary>
    public IEnumerable<RadioFamily> Families =>
        Ports is { Count: > 0 } ports ? ports.Select(port => port.Family).Distinct() : Catalog.Families;

    /// <summary>The family that -Protocol names, or all of them while it names none.</summary>
    public IEnumerable<RadioFamily> FamiliesOfProtocol =>
        Catalog.Families.Where(family => this["Protocol"] == "" || Names.Same(this["Protocol"], family.Protocol));

    /// <summary>Another parameter's value as text; empty where it has none yet.</summary>
    public string this[string parameter] => Values.Format(Value(parameter));

    public object? Value(string parameter) => Input.Unwrap(bound[parameter]);

    public bool Has(string parameter) => bound.Contains(parameter);
}
