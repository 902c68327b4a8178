using Rote;

namespace Tour;

internal static class Puzzles
{
    public static int EditDistance(string from, string to)
    {
        var distance = Memo.Recursive<int, int, int>((self, i, j) =>
            i == 0 || j == 0 ? i + j
            : from[i - 1] == to[j - 1] ? self(i - 1, j - 1)
            : 1 + Math.Min(self(i - 1, j - 1), Math.Min(self(i - 1, j), self(i, j - 1))));
        return distance(from.Length, to.Length);
    }

    public static int Knapsack((int Weight, int Value)[] items, int capacity)
    {
        var best = Memo.Recursive<int, int, int>((self, next, room) =>
            next == items.Length ? 0
            : items[next].Weight > room ? self(next + 1, room)
            : Math.Max(self(next + 1, room), items[next].Value + self(next + 1, room - items[next].Weight)));
        return best(0, capacity);
    }
}
