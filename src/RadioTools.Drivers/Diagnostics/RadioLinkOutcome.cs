using System.ComponentModel;

namespace RadioTools;

/// <summary>What a link test's samples and its summary share: the device that they are about.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RadioLinkOutcome : RadioResult
{
    private protected RadioLinkOutcome(LinkTarget target) => Tested = target;

    private protected LinkTarget Tested { get; }

    /// <summary>
    /// Target is text, but a program compiled against 0.2.0 calls a getter that gives an object, which is a number for
    /// a node. One class cannot have both getters, and the runtime also looks for a method in the base class.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
#pragma warning disable CA1707 // The name is the one that the compiler gave the getter.
    public object? get_Target() => Tested.Node ?? (object?)Tested.Name;
#pragma warning restore CA1707
}
