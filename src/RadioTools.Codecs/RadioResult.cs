using System.Collections.ObjectModel;

namespace RadioTools;

/// <summary>The port that a result came from, so that results pipe into further cmdlets.</summary>
public interface IRadioPort
{
    string Name { get; }
}

/// <summary>The base of everything that a radio gave.</summary>
public abstract class RadioResult
{
    private protected RadioResult() { }

    public IRadioPort? Port { get; internal set; }
}

/// <summary>A list that prints its items, so that it stays readable in a table or a CSV file.</summary>
public sealed class ValueCollection<T> : ReadOnlyCollection<T>
{
    internal ValueCollection(IEnumerable<T> items) : base([.. items]) { }

    public override string ToString() => string.Join(", ", this.Select(item => Values.Format(item)));
}
