namespace GridApi.Core.Schema;

/// <summary>The tables, types and collations of the database, as far as the connection's role may read them.</summary>
/// <param name="Tables">The tables and views of every schema but the system's, with the columns that the role may select.</param>
/// <param name="SearchPath">The schemas on the role's search path, in order.</param>
/// <param name="Collations">The collations that the database can use.</param>
/// <param name="DefaultCollation">The database's own.</param>
/// <param name="IsUtf8">Whether the database's encoding is UTF-8.</param>
internal sealed record Catalog(
    IReadOnlyList<Table> Tables,
    IReadOnlyList<string> SearchPath,
    IReadOnlyList<Collation> Collations,
    Collation DefaultCollation,
    bool IsUtf8)
{
    /// <summary>The characters that its encoding holds; null for UTF-8.</summary>
    public DatabaseCharset? Charset { get; init; }

    public IReadOnlyList<DatabaseSchema> Schemas { get; init; } = [];

    /// <summary>The schemas that the settings serve. A table's bare name is looked up in them before the search path.</summary>
    public IReadOnlyList<string> ServedSchemas { get; init; } = [];

    public IReadOnlyList<TextSearchConfig> TextSearchConfigs { get; init; } = [];

    /// <summary>
    /// Whether a table's check constraints were skipped because it was locked, so that the catalog should be read again later.
    /// </summary>
    public bool IsIncomplete { get; init; }

    /// <summary>Identifies the schema's state: it differs between two introspections when the schema does.</summary>
    public string Fingerprint { get; init; } = "";

    /// <summary>The result type of each computed field's expression, described as a column of its table.</summary>
    public IReadOnlyDictionary<(Table Table, string Sql), Column> Expressions { get; init; } = new Dictionary<(Table, string), Column>();

    /// <summary>What the role may write to the table of each editable grid.</summary>
    public IReadOnlyDictionary<Table, TableWriteInfo> WriteInfo { get; init; } = new Dictionary<Table, TableWriteInfo>();

    /// <summary>
    /// The part of the catalog that each database role may use, with <c>auth.database</c>. The other members then hold the union over all
    /// roles.
    /// </summary>
    public IReadOnlyList<RoleGrants> Grants { get; init; } = [];

    public IReadOnlyList<PolicyBypass> Bypasses { get; init; } = [];
}

internal enum TableKind { Table, PartitionedTable, View, MaterializedView, ForeignTable }

internal sealed record Table(string Schema, string Name, TableKind Kind, IReadOnlyList<Column> Columns)
{
    /// <summary>Equal for all grids over one table, though their columns may differ.</summary>
    public (string Schema, string Name) FullName => (Schema, Name);

    /// <summary>
    /// The primary key's columns. Empty where there is no key, the role may not read all of it, or child tables may repeat its values.
    /// </summary>
    public IReadOnlyList<string> PrimaryKey { get; init; } = [];

    /// <summary>Its valid indexes without a predicate.</summary>
    public IReadOnlyList<TableIndex> Indexes { get; init; } = [];

    public IReadOnlyList<ForeignKey> ForeignKeys { get; init; } = [];

    /// <summary>
    /// Foreign keys that are not declared on it: those of its partitions or of the tables under a view, and those that lead to a view.
    /// </summary>
    public IReadOnlyList<ForeignKey> InferredKeys { get; init; } = [];

    public string? Comment { get; init; }

    /// <summary>Whether it has partitions or child tables.</summary>
    public bool HasChildren { get; init; }

    /// <summary>Whether the role may select <c>ctid</c> and <c>tableoid</c>, and every row has them.</summary>
    public bool HasRowAddress { get; init; }

    /// <summary>
    /// Whether its rows change only through writes to this database. Not so for foreign rows, or for a view or row security, which may
    /// read the clock.
    /// </summary>
    public bool ChangesOnlyByWrites { get; init; }

    /// <summary>How Citus distributes its rows, or null for an ordinary table. An application's query has that of its base table.</summary>
    public Distribution? Distribution { get => field ?? Query?.BaseTable?.Distribution; init; }

    /// <summary>Whether the database has any Citus table, which a view, a policy or a computed field of this one may read.</summary>
    public bool MayReadShards { get; init; }

    /// <summary>Whether it is a foreign table, or has one among its partitions or child tables.</summary>
    public bool HasForeignRows { get => field || Query?.BaseTable?.HasForeignRows is true; init; }

    /// <summary>Whether it reads a postgres_fdw table without <c>use_remote_estimate</c>, so that a remote sort looks free.</summary>
    public bool HidesRemoteCosts { get; init; }

    /// <summary>Whether row security applies to the role.</summary>
    public bool HasRowSecurity { get; init; }

    /// <summary>The row security of the caller's role as one predicate, where that depends only on a row's own cells.</summary>
    public SelectPolicy? SelectPolicy { get; init; }

    /// <summary>Set where the rows come from an application's query. The other members then describe its result.</summary>
    public RowQuery? Query { get; init; }

    /// <summary>The table's change log, where it has one that the role may read.</summary>
    public ChangeLog? Log { get; init; }

    /// <summary>
    /// Whether it is a partition, or belongs to an extension or to GridApi. Such a table is served only when the settings name it.
    /// </summary>
    public bool IsAuxiliary { get; init; }
}

/// <summary>A column. Its collation is null for a type without one.</summary>
internal sealed record Column(string Name, DataType Type, bool IsNullable, Collation? Collation)
{
    public string? Comment { get; init; }

    /// <summary>The values that its checks allow, as text; empty where they list none.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>The most characters that its type or its checks allow.</summary>
    public int? MaxLength { get; init; }

    /// <summary>What its index, its generation expression or its trigger says about full-text search.</summary>
    public TextSearch? TextSearch { get; init; }
}

/// <summary>
/// An index. Its columns are its key columns up to the first expression; its method is <c>btree</c>, <c>gin</c> and so on.
/// </summary>
internal sealed record TableIndex(string Method, IReadOnlyList<string> Columns, bool IsUnique);

internal sealed record ForeignKey(
    IReadOnlyList<string> Columns, string TargetSchema, string TargetTable, IReadOnlyList<string> TargetColumns);

/// <summary>A collation.</summary>
/// <param name="Schema">Its schema.</param>
/// <param name="Name">Its name.</param>
/// <param name="IsDeterministic">False where different texts may be equal; PostgreSQL then rejects LIKE.</param>
/// <param name="FoldsCase">
/// Whether ILIKE under it folds letter case as Unicode does by default: not so for C and POSIX, nor for Turkish, Azeri and Lithuanian.
/// </param>
internal sealed record Collation(string Schema, string Name, bool IsDeterministic, bool FoldsCase);
