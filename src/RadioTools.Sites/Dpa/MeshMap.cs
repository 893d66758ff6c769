namespace RadioTools.Dpa;

/// <summary>Draws each port's mesh. A node is blue only when a result shows that it answered.</summary>
internal static class MeshMap
{
    private const double PixelsPerUnit = 1.1;
    private const double LabelDrop = 3.5;

    private const string Legend =
        "C is the coordinator, and a line leads to a node's parent. Blue: answered. "
        + "Red: did not answer, or lost a request. Grey: not asked. Dashed: not discovered.";

    public static string Draw(List<NodeFact> nodes)
    {
        var meshes = NodeFact.EachOnce(nodes).Where(node => node.Device.IsNode).GroupBy(node => node.History.Port);
        return string.Concat(meshes.Select(mesh => DrawMesh([.. mesh])));
    }

    private static int Address(NodeFact node) => node.Device.Node!.Value;

    private static string DrawMesh(List<NodeFact> nodes)
    {
        // Two names for one node are still one circle.
        var parents = nodes.GroupBy(Address).ToDictionary(same => same.Key, same => same.Last().Parent);
        var layout = new MeshLayout(parents);
        var edges = layout.Edges.Select(edge => Edge(layout.Places[edge.Parent], layout.Places[edge.Child]));
        var markup = new StringBuilder(string.Concat(edges));
        markup.Append(Circle(layout.Places[0], "C", "class=\"node\""));
        foreach (var node in nodes)
        {
            var circle = Circle(layout.Places[Address(node)], $"{Address(node)}", Look(node));
            markup.Append("<g><title>").Append(Html.Escape(node.History.Title)).Append("</title>");
            markup.Append(circle).Append("</g>");
        }

        var port = nodes[0].History.Port.Label is { Length: > 0 } label ? $" on {label}" : "";
        var caption = Html.Escape($"{Html.Count(nodes.Count, "node")}{port}. {Legend}");
        return $"<figure><svg class=\"map\" {Frame(layout)} text-anchor=\"middle\" role=\"img\">{markup}</svg>"
            + $"<figcaption>{caption}</figcaption></figure>\n";
    }

    /// <summary>Just large enough for the nodes.</summary>
    private static string Frame(MeshLayout layout)
    {
        var places = layout.Places.Values;
        var left = places.Min(place => place.X) - MeshLayout.Pitch;
        var top = places.Min(place => place.Y) - MeshLayout.Pitch;
        var width = places.Max(place => place.X) + MeshLayout.Pitch - left;
        var height = places.Max(place => place.Y) + MeshLayout.Pitch - top;
        var view = Html.Svg($"viewBox=\"{left:0} {top:0} {width:0} {height:0}\"");
        return Html.Svg($"{view} style=\"max-width:{width * PixelsPerUnit:0}px\"");
    }

    private static string Look(NodeFact node)
    {
        var colour = node.History.Contact switch
        {
            Contact.Silent or Contact.Partly => "lost",
            Contact.Answered => "node",
            _ => "unasked",
        };
        var dashes = node.IsDiscovered is true ? "" : " stroke-dasharray=\"3 2\"";
        return $"class=\"{colour}\"{dashes}";
    }

    private static string Edge((double X, double Y) from, (double X, double Y) to) =>
        Html.Svg($"<path class=\"edge\" d=\"M{from.X:0.#} {from.Y:0.#}L{to.X:0.#} {to.Y:0.#}\"/>");

    private static string Circle((double X, double Y) at, string label, string look) =>
        Html.Svg($"<circle {look} cx=\"{at.X:0.#}\" cy=\"{at.Y:0.#}\" r=\"{MeshLayout.NodeRadius}\"/>")
        + Html.Svg($"<text x=\"{at.X:0.#}\" y=\"{at.Y + LabelDrop:0.#}\" font-size=\"10\">{Html.Escape(label)}</text>");
}
