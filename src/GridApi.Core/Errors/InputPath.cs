using System.Globalization;

namespace GridApi.Core.Errors;

/// <summary>A path in the input as it was sent, such as <c>filter.and[1].op</c>. It is spelled out only for an error.</summary>
internal sealed class InputPath
{
    public static readonly InputPath Root = new(null, null, 0);

    private readonly InputPath? parent;
    private readonly string? member;
    private readonly int index;

    private InputPath(InputPath? parent, string? member, int index) => (this.parent, this.member, this.index) = (parent, member, index);

    /// <summary>For a place inside a text, its position from 1. Such a place has no path below the text's own.</summary>
    public int? Character { get; private init; }

    public InputPath Parent => Within is null ? parent ?? this : this;

    public InputPath this[string name] => Within is null ? new(this, name, 0) : this;

    public InputPath this[int position] => Items?[position] ?? (Within is null ? new(this, null, position) : this);

    public InputPath AtCharacter(int position) => new(parent, member, index) { Character = position, Within = "" };

    /// <summary>This place, for all of something that was only referred to here. The words introduce its errors.</summary>
    public InputPath Inside(string words) => new(parent, member, index) { Character = Character, Within = words + ": " };

    /// <summary>Adds to a message what the path cannot say.</summary>
    public string Locate(string message) =>
        Character is null ? Within + message : string.Create(CultureInfo.InvariantCulture, $"At character {Character}: {Within}{message}");

    /// <summary>This place, for a list that was put together from values sent at those places.</summary>
    public InputPath WithItemPaths(IReadOnlyList<InputPath> items) => new(parent, member, index) { Items = items };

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
