using System.Text.Json;

namespace GridApi.Core.Input;

/// <summary>
/// Counts the GeoJSON areas of a canonical filter as its tokens are read. It follows only <c>and</c>, <c>or</c> and <c>not</c>, so it
/// counts nothing that the validator would not.
/// </summary>
internal sealed class AreaCensus(bool startsAtFilter)
{
    private static readonly (string, Role)[] RequestMembers = [("filter", Role.Filter)];

    private static readonly (string, Role)[] FilterMembers =
        [("and", Role.Filter), ("or", Role.Filter), ("not", Role.Filter), ("area", Role.Area), ("op", Role.Op), ("value", Role.Value)];

    private static readonly (string, bool)[] ShapeMembers =
        [("coordinates", true), ("geometry", true), ("geometries", true), ("features", true)];

    private readonly Stack<Container> open = new();

    private enum Role { Other, Request, Filter, Area, Op, Value }

    public int Areas { get; private set; }

    public void Count(ref Utf8JsonReader reader)
    {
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
                parent.HasShape |= Census.Find(ShapeMembers, reader.ValueSpan, false);
                break;
            case JsonTokenType.PropertyName:
                parent.Next = Census.Find(parent.Role is Role.Request ? RequestMembers : FilterMembers, reader.ValueSpan, Role.Other);
                break;
            case JsonTokenType.String when role is Role.Op:
                parent!.TestsArea = LeafAhead.TakesArea(reader.ValueSpan);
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
        else if (closed.HasShape && (closed.Role is Role.Area || closed.TestsArea))
        {
            Areas++;
        }
    }

    private sealed class Container(Role role)
    {
        public Role Role => role;

        public Role Next { get; set; }

        public bool HasShape { get; set; }

        public bool TestsArea { get; set; }
    }
}
