namespace Rote.Tests.Results;

/// <summary>An ordinary class: mutable, with private state and no equality.</summary>
internal sealed class Node(int value = 0)
{
    private readonly List<int> _history = [value];

    public int Value
    {
        get => _history[^1];
        set => _history.Add(value);
    }

    public object Next { get; set; }

    public static Node Chain(int length, int last = 0) =>
        Enumerable.Range(1, length - 1).Aggregate(new Node(last), (next, value) => new Node(value) { Next = next });

    public static Node Ring(int value)
    {
        var first = new Node(1);
        first.Next = new Node(value) { Next = first };
        return first;
    }

    public IEnumerable<Node> Onwards()
    {
        for (Node node = this; node is not null; node = (Node)node.Next)
        {
            yield return node;
        }
    }
}
