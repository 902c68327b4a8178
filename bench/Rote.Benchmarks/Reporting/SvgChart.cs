using System.Xml.Linq;

namespace Rote.Benchmarks.Reporting;

/// <summary>Draws a small bar chart, on its own scale from zero, for each comparison of Rote with other caches.</summary>
internal static class SvgChart
{
    private const int Columns = 2;
    private const int PanelWidth = 450;
    private const int LabelWidth = 190;
    private const int LongestBar = 190;
    private const int LineHeight = 18;
    private const int Margin = 16;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    internal static XElement Draw(IEnumerable<Comparison> comparisons)
    {
        List<XElement> shapes = [];
        int top = Margin;
        foreach (Comparison[] row in comparisons.Where(c => c is { Subject.Name: Figure.Rote, Rivals.Count: > 0 }).Chunk(Columns))
        {
            shapes.AddRange(row.SelectMany((comparison, column) => Panel(comparison, Margin + (column * PanelWidth), top)));
            top += (row.Max(comparison => comparison.Rivals.Count) + 3) * LineHeight;
        }

        const int Width = Margin + (Columns * PanelWidth);
        XElement chart = Shape("svg", ("width", Width), ("height", top), ("viewBox", $"0 0 {Width} {top}"), ("font-family", "sans-serif"), ("font-size", 12));
        chart.Add(new XElement(Svg + "title", "Rote beside other caches"), Shape("rect", ("width", Width), ("height", top), ("fill", "white")), shapes);
        return chart;
    }

    private static IEnumerable<XElement> Panel(Comparison comparison, int left, int top)
    {
        Figure[] figures = [comparison.Subject, .. comparison.Rivals];
        double largest = figures.Max(figure => figure.Value);
        yield return Text($"{comparison.Work} ({comparison.Unit})", left, top, "bold");
        foreach ((int index, Figure figure) in figures.Index())
        {
            int y = top + ((index + 1) * LineHeight);
            int length = Math.Max(1, (int)Math.Round(LongestBar * figure.Value / largest));
            yield return Text(figure.Name, left, y);
            yield return Shape("rect", ("x", left + LabelWidth), ("y", y + 2), ("width", length), ("height", LineHeight - 5), ("fill", index == 0 ? "#0b6bcb" : "#b4bcc6"));
            yield return Text(MarkdownReport.Number(figure.Value), left + LabelWidth + length + 5, y);
        }
    }

    private static XElement Text(string text, int left, int top, string weight = "normal")
    {
        XElement element = Shape("text", ("x", left), ("y", top + 13), ("font-weight", weight));
        element.Value = text;
        return element;
    }

    private static XElement Shape(string name, params (string Name, object Value)[] attributes) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)));
}
