using System.Text.Json;

namespace GridApi.Core.Input;

/// <summary>Counts the GeoJSON areas of a canonical filter as its tokens are read.</summary>
/// <remarks>
/// A stack holds the open objects and lists on the way from the filter's root through <c>and</c>, <c>or</c> and <c>not</c> to a
/// condition's <c>area</c> or <c>value</c>. Tokens anywhere else are skipped, so nothing is counted that the validator would not count.
/// An <c>area</c> counts when it closes, if it had a GeoJSON member. A <c>value</c> with such a member counts when its condition closes,
/// since the operator, which must take an area, may come after it.
/// </remarks>
internal sealed class AreaCounter(bool startsAtFilter)
{
    private static readonly (string, Role)[] RequestMembers = [("filter", Role.Filter)];

    private static readonly (string, Role)[] FilterMembers =
    [
        ("and", Role.Filter),
        ("or", Role.Filter),
        ("not", Role.Filter),
        ("area", Role.Area),
        ("op", Role.Op),
        ("value", Role.Value),
    ];

    private static readonly (string, bool)[] ShapeMembers =
        [("coordinates", true), ("geometry", true), ("geometries", true), ("features", true)];

    private readonly Stack<Container> open = new();

    /// <summary>What a JSON value is to the filter.</summary>
    private enum Role { Other, Request, Filter, Area, Op, Value }

    public int Areas { get; private set; }

    public void Count(ref Utf8JsonReader reader)
    {
        // A token that is deeper than the stack is inside something that is skipped.
        if (reader.CurrentDepth < open.Count)
        {
            Close(open.Pop());
        }
        else if (reader.CurrentDepth == open.Count)
        {
            CountChild(ref reader, open.TryPeek(out var parent) ? parent : null);
        }
    }

    private void CountChild(ref Utf8JsonReader reader, Container? parent)
    {
        var role = parent?.Next ?? (startsAtFilter ? Role.Filter : Role.Request);
        switch (reader.TokenType)
        {
            case JsonTokenType.PropertyName when parent!.Role is Role.Area or Role.Value:
                parent.HasShape |= JsonSizeGuard.Find(ShapeMembers, reader.ValueSpan, false);
                break;
            case JsonTokenType.PropertyName:
                var known = parent.Role is Role.Request ? RequestMembers : FilterMembers;
                parent.Next = JsonSizeGuard.Find(known, reader.ValueSpan, Role.Other);
                break;
            case JsonTokenType.String when role is Role.Op:
                parent!.TakesArea = OperatorLookahead.TakesArea(reader.ValueSpan);
                break;
            case JsonTokenType.StartObject when role is not (Role.Other or Role.Op):
                open.Push(new(role));
                break;
            case JsonTokenType.StartArray when role is Role.Filter:
                open.Push(new(role) { Next = role });
                break;
        }
    }

    private void Close(Container closed)
    {
        if (closed is { Role: Role.Value, HasShape: true })
        {
            open.Peek().HasShape = true;
        }
        else if (closed.HasShape && (closed.Role is Role.Area || closed.TakesArea))
        {
            Areas++;
        }
    }

    private sealed class Container(Role role)
    {
        public Role Role => role;

        /// <summary>The role of the next value in it.</summary>
        public Role Next { get; set; }

        /// <summary>Whether it has a GeoJSON member, or is a condition whose value has one.</summary>
        public bool HasShape { get; set; }

        /// <summary>Whether it is a condition whose operator takes an area.</summary>
        public bool TakesArea { get; set; }
    }
}
