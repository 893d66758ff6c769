using RadioTools.Nivis;

namespace RadioTools.Cmdlets;

/// <summary>For the -Attribute of cmdlets that serve all families: the attributes of those that have any.</summary>
internal sealed class AttributeCompleter : NameCompleter
{
    protected override IEnumerable<Term> Candidates(TypedLine line) => NivisAttributes.Terms;
}
