using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace RadioTools;

/// <summary>The port that a result came from, so that results pipe into further cmdlets.</summary>
public interface IRadioPort
{
    string Name { get; }
}

/// <summary>The base of everything that a radio gave.</summary>
public abstract class RadioResult
{
    private int _isWritten;

    private protected RadioResult() { }

    public IRadioPort? Port { get; internal set; }

    /// <summary>The error records of the call that gave it, from which a report knows the devices that failed.</summary>
    internal IReadOnlyList<object>? CallErrors { get; set; }

    /// <summary>When the computer had started, by the wall clock as it stood for this result.</summary>
    internal DateTime? ClockStart { get; set; }

    internal virtual object? TargetAsObject => null;

    /// <summary>
    /// A link test's Target is text, but a program compiled against 0.2.0 calls a getter that gives an object. One
    /// class cannot have both, and the runtime also looks for a method in the base class.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    [SpecialName]
    [SuppressMessage("Naming", "CA1707", Justification = "It is the name that the compiler gave the getter.")]
    public object? get_Target() => TargetAsObject;

    /// <summary>True the first time only.</summary>
    internal bool TryMarkWritten() => Interlocked.Exchange(ref _isWritten, 1) == 0;
}

/// <summary>A result that stands for its number where a parameter takes one, as a node does for its address.</summary>
internal interface INumbered
{
    int Number { get; }
}

/// <summary>A reply that holds results of its own.</summary>
internal interface IHoldsResults
{
    /// <summary>Null when the reply could not be decoded.</summary>
    IEnumerable<RadioResult>? Results { get; }
}
