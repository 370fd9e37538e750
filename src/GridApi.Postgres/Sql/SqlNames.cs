using GridApi.Core.Schema;

namespace GridApi.Postgres.Sql;

/// <summary>Writes the catalog's names in SQL.</summary>
internal static class SqlNames
{
    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>
    /// An SQL string literal, for a text from the server's or the application's own code. A request's texts must be parameters.
    /// </summary>
    public static string Text(string text) =>
        $"E'{text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>A function's body between dollar quotes, whose tag does not occur in it.</summary>
    public static string DollarQuote(string body)
    {
        var tag = "$body$";
        while (body.Contains(tag, StringComparison.Ordinal))
        {
            tag = tag.Insert(tag.Length - 1, "_");
        }

        return $"{tag}\n{body}\n{tag}";
    }

    public static string Of(string schema, string name) => $"{Quote(schema)}.{Quote(name)}";

    public static string Of(Table table) => Of(table.Schema, table.Name);

    public static string Of(Collation collation) =>
        collation.Schema == DataType.BuiltInSchema ? Quote(collation.Name) : $"{Quote(collation.Schema)}.{Quote(collation.Name)}";

    public static string Of(DataType type)
    {
        if (type.Schema != DataType.BuiltInSchema)
        {
            return $"{Quote(type.Schema)}.{Quote(type.Name)}";
        }

        // Unquoted, bit and char mean a length of one, and a cast would cut the value.
        return type.Name is "bit" or "char" ? Quote(type.Name) : type.Name;
    }

    /// <summary>One of the type's own operators. Off the search path a bare one would be missing, or be another type's.</summary>
    public static string Operator(DataType type, string symbol) =>
        type.IsOnSearchPath || !type.HasOwnOperators ? symbol : $"OPERATOR({Quote(type.Schema)}.{symbol})";

    /// <summary>A function of the extension that the type comes from.</summary>
    public static string Function(DataType type, string name) => type.IsOnSearchPath ? name : $"{Quote(type.Schema)}.{name}";
}
