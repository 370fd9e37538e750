using GridApi.Core.Errors;
using GridApi.Core.Schema;

namespace GridApi.Core.Grids.Contracts;

/// <summary>The fields that an extension applies to, by the names that a description gives their types.</summary>
internal sealed class FieldTypes(IReadOnlyList<string> names)
{
    private static readonly Dictionary<string, FieldType> Kinds = Enum.GetValues<FieldType>().ToDictionary(NameOf);

    private static readonly DataType[] Scalars =
    [
        DataType.Text, DataType.Int8, DataType.Numeric, new(FieldType.Float, "float8"), DataType.Boolean,
        new(FieldType.Date, "date"), new(FieldType.Timestamp, "timestamp"), new(FieldType.Timestamptz, "timestamptz"),
        new(FieldType.Time, "time"), new(FieldType.Uuid, "uuid"), DataType.Jsonb,
    ];

    private readonly FieldType[] kinds = ReadKinds(names);

    public static string NameOf(FieldType kind) => kind.ToString().ToLowerInvariant();

    /// <summary>The widest PostgreSQL type of that name.</summary>
    public static DataType Scalar(string name) =>
        Array.Find(Scalars, type => NameOf(type.Kind) == name) ?? throw Unknown(name, Scalars.Select(type => NameOf(type.Kind)));

    public bool Include(DataType type) => kinds.Contains(type.Kind);

    public override string ToString() => ErrorText.List(names);

    private static FieldType[] ReadKinds(IReadOnlyList<string> names)
    {
        if (names.Count == 0)
        {
            throw new ArgumentException($"Name the types of field that it applies to, among: {string.Join(", ", Kinds.Keys)}.");
        }

        return [.. names.Select(ReadKind)];
    }

    private static FieldType ReadKind(string name)
    {
        if (!Kinds.TryGetValue(name, out var kind))
        {
            throw Unknown(name, Kinds.Keys);
        }

        return kind;
    }

    private static ArgumentException Unknown(string name, IEnumerable<string> known) => new(ErrorText.Unknown("type", name, known));
}
