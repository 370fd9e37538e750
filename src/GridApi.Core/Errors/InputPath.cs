using System.Globalization;

namespace GridApi.Core.Errors;

/// <summary>A path in the input, such as <c>filter.and[1].op</c>. It is formatted as text only for an error.</summary>
internal sealed class InputPath
{
    public static readonly InputPath Root = new(null, null, 0);

    private readonly InputPath? parent;
    private readonly string? member;
    private readonly int index;

    private InputPath(InputPath? parent, string? member, int index)
    {
        this.parent = parent;
        this.member = member;
        this.index = index;
    }

    /// <summary>The position inside a text value, from 1, or null. A path with a position has no steps below the text's own.</summary>
    public int? Character { get; private init; }

    public InputPath Parent => Within is null ? parent ?? this : this;

    public InputPath this[string name] => Within is null ? new(this, name, 0) : this;

    public InputPath this[int position] => Items?[position] ?? (Within is null ? new(this, null, position) : this);

    public InputPath AtCharacter(int position) => new(parent, member, index) { Character = position, Within = "" };

    /// <summary>
    /// A copy of this path for input that is only referred to here, such as a saved filter. Every error inside that input is reported at
    /// this path, with the words as a prefix.
    /// </summary>
    public InputPath Inside(string words) => new(parent, member, index) { Character = Character, Within = words + ": " };

    /// <summary>Prefixes a message with what the path cannot show: the character position and the words of <see cref="Inside"/>.</summary>
    public string Locate(string message) =>
        Character is null ? Within + message : string.Create(CultureInfo.InvariantCulture, $"At character {Character}: {Within}{message}");

    /// <summary>
    /// A copy of this path for a list assembled from values found elsewhere. Each item's errors are reported at its original path.
    /// </summary>
    public InputPath WithItemPaths(IReadOnlyList<InputPath> items) => new(parent, member, index) { Items = items };

    /// <summary>The prefix for messages. Where it is set, the path is final: adding a step gives the same path.</summary>
    private string? Within { get; init; }

    private IReadOnlyList<InputPath>? Items { get; init; }

    public override string ToString()
    {
        var steps = new Stack<string>();
        for (var path = this; path.parent is not null; path = path.parent)
        {
            steps.Push(path.member is null
                ? string.Create(CultureInfo.InvariantCulture, $"[{path.index}]")
                : (path.parent == Root ? "" : ".") + ErrorText.Shorten(path.member));
        }

        return steps.Count == 0 ? "$" : string.Concat(steps);
    }
}
