using System.Collections;
using System.Collections.ObjectModel;

namespace RadioTools;

/// <summary>A list whose items may have properties of their own.</summary>
internal interface INestingList : IEnumerable
{
    bool HoldsObjects { get; }
}

/// <summary>A list that prints its items, so that it stays readable in a table or a CSV file.</summary>
public sealed class ValueCollection<T> : ReadOnlyCollection<T>, INestingList
{
    internal ValueCollection(IEnumerable<T> items)
        : base([.. items]) { }

    bool INestingList.HoldsObjects => !typeof(T).IsValueType && typeof(T) != typeof(string);

    public override string ToString() => string.Join(", ", this.Select(item => Values.Format(item)));
}
