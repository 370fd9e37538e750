using System.Globalization;

namespace GridApi.Core.Input;

/// <summary>A path in the input as it was sent, such as <c>filter.and[1].op</c>. It is spelled out only for an error.</summary>
internal sealed class Place
{
    public static readonly Place Root = new(null, null, 0);

    private readonly Place? parent;
    private readonly string? member;
    private readonly int index;

    private Place(Place? parent, string? member, int index) => (this.parent, this.member, this.index) = (parent, member, index);

    public Place Parent => parent ?? this;

    public Place this[string name] => new(this, name, 0);

    public Place this[int position] => new(this, null, position);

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
