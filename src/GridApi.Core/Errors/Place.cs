using System.Globalization;

namespace GridApi.Core.Errors;

/// <summary>A path in the input as it was sent, such as <c>filter.and[1].op</c>. It is spelled out only for an error.</summary>
internal sealed class Place
{
    public static readonly Place Root = new(null, null, 0);

    private readonly Place? parent;
    private readonly string? member;
    private readonly int index;

    private Place(Place? parent, string? member, int index) => (this.parent, this.member, this.index) = (parent, member, index);

    /// <summary>For a place inside a text, its position from 1. Such a place has no path below the text's own.</summary>
    public int? Character { get; private init; }

    public Place Parent => Within is null ? parent ?? this : this;

    public Place this[string name] => Within is null ? new(this, name, 0) : this;

    public Place this[int position] => Items?[position] ?? (Within is null ? new(this, null, position) : this);

    public Place AtCharacter(int position) => new(parent, member, index) { Character = position, Within = "" };

    /// <summary>This place, for all of something that was only referred to here. The words introduce its errors.</summary>
    public Place Inside(string words) => new(parent, member, index) { Character = Character, Within = words + ": " };

    /// <summary>Adds to a message what the path cannot say.</summary>
    public string Locate(string message) =>
        Character is null ? Within + message : string.Create(CultureInfo.InvariantCulture, $"At character {Character}: {Within}{message}");

    /// <summary>This place, for a list that was put together from values sent at those places.</summary>
    public Place Listing(IReadOnlyList<Place> items) => new(parent, member, index) { Items = items };

    private string? Within { get; init; }

    private IReadOnlyList<Place>? Items { get; init; }

    public override string ToString()
    {
        var steps = new Stack<string>();
        for (var place = this; place.parent is not null; place = place.parent)
        {
            steps.Push(place.member is null
                ? string.Create(CultureInfo.InvariantCulture, $"[{place.index}]")
                : (place.parent == Root ? "" : ".") + Wording.Shorten(place.member));
        }

        return steps.Count == 0 ? "$" : string.Concat(steps);
    }
}
