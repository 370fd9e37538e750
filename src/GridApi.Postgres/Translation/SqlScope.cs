using System.Diagnostics;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>
/// Writes the operands and values of one statement over one grid as SQL, and collects the joins that they need. Writing a path or a
/// rollup adds its join, so read <see cref="From"/> after all operands have been written. A subquery over a related grid or a policy
/// gets an inner scope, which has its own joins and shares the parameters, the facts and the numbering of aliases.
/// </summary>
internal sealed class SqlScope
{
    public const string Element = "e.value";

    private readonly Grid grid;
    private readonly Grid requested;
    private readonly SqlEnvironment environment;
    private readonly SqlParameters parameters;
    private readonly RowPolicy? enclosingPolicy;
    private readonly Dictionary<Literal, string> placeholders = [];
    private readonly Dictionary<string, string> stepPlaceholders = [];
    private readonly Dictionary<Join, string> aliases = [];
    private readonly Dictionary<(string From, Rollup), string> rollups = [];
    private string joins = "";
    private int labels;

    public SqlScope(Grid grid, SqlEnvironment environment, SqlParameters parameters, string alias = "t")
    {
        this.grid = grid;
        this.environment = environment;
        this.parameters = parameters;
        requested = grid;
        Alias = alias;
        Source = RowSource.Of(grid, Alias, this);
    }

    private SqlScope(Grid grid, SqlScope outer, RowPolicy? enclosingPolicy)
    {
        this.grid = grid;
        this.enclosingPolicy = enclosingPolicy;
        environment = outer.environment;
        parameters = outer.parameters;
        requested = outer.requested;
        Related = outer.Related;
        Alias = outer.NewAlias(grid);
        Source = RowSource.Of(grid, Alias, this);
    }

    public SqlEnvironment Environment => environment;

    public TextSupport Text => environment.Text;

    public SqlParameters Parameters => parameters;

    /// <summary>The facts of all that has been written so far, in this scope and those around it.</summary>
    public StatementFacts Facts
    {
        get => parameters.Facts;
        set => parameters.Facts = value;
    }

    public string Alias { get; }

    /// <summary>The grid's rows that the caller may see, with no join.</summary>
    public string Source { get; }

    /// <summary>Whether SQL is being written inside <see cref="Guarded"/>, where every cell under a policy is guarded.</summary>
    public bool GuardsAll { get; private set; }

    /// <summary>The grid's rows, with the joins of the operands that have been written so far.</summary>
    public string From => Source + joins;

    /// <summary>What <see cref="From"/> joins to the grid's rows.</summary>
    public string Joins => joins;

    /// <summary>How many rollups and labels have been written so far. Each takes a subquery for every row.</summary>
    public int Rollups => rollups.Count + labels;

    /// <summary>The related grids that the statement reads so far, once for each alias.</summary>
    private List<Grid> Related { get; init; } = [];

    /// <summary>The type that cells are compared as. Money and oid have few operators of their own, and some types have none.</summary>
    public static DataType ComparedAs(DataType type) => type switch
    {
        _ when type.Is("money") => DataType.Numeric,
        _ when type.Is("oid") => DataType.Int8,
        { Kind: FieldType.Json } => DataType.Jsonb,
        { HasEquality: false } => DataType.Text,
        _ => type,
    };

    public string Of(Operand operand) => operand switch
    {
        FieldOperand { Field.Path: { JsonSteps: { } steps } path } => $"NULLIF({Comparable(SourceOf(path))} #> {StepsOf(steps)}, 'null')",
        FieldOperand { Field.Distance: { } distance } => DistanceSql.Of(distance, this),
        FieldOperand { Field.Path: { } path } => Of(SourceOf(path)),
        FieldOperand { Field: var field } => Of(new OwnedCell(grid, Alias, field)),
        OwnedCell cell when NeedsGuard(cell) => PolicySql.Guard(Cell(cell.Alias, cell.Field), cell.Alias, cell.Grid),
        OwnedCell cell => Cell(cell.Alias, cell.Field),
        CellOperand cell => Cell(cell.Alias, cell.Field),
        JsonOperand json => JsonSql.Typed(json, this),
        ElementOperand => Element,
        LocalOperand local => Local(local),
        BucketOperand bucket => KeySql.Of(bucket, this),
        NullIfOperand nulled => KeySql.Of(nulled, this),
        RankOperand rank => TextSearchSql.Rank(rank, this),
        TextOperand text => TextOf(text.Value),
        ResultOperand result => result.Sql,
        _ => throw new UnreachableException(),
    };

    /// <summary>Writes a field for use in the application's own SQL, which may read the clock as a computed field may.</summary>
    public string InExpression(FieldOperand operand)
    {
        Facts = Facts with
        {
            HasCustomSql = true,
            MayRaiseAnything = Facts.MayRaiseAnything || enclosingPolicy is null,
        };
        return Of(operand);
    }

    /// <summary>The operand in the type that it is <see cref="ComparedAs"/>.</summary>
    public string Comparable(Operand operand) => operand.Type switch
    {
        // The type json holds a NUL, which jsonb rejects.
        var type when type.Is("json") => $@"replace({Of(operand)}::text, E'\\u0000', E'\\ufffd')::jsonb",

        // A domain over an enum has no operators.
        var type when type is { Kind: FieldType.Enum, IsDomain: true } || ComparedAs(type).Name != type.Name =>
            $"{Of(operand)}::{SqlNames.Of(ComparedAs(type))}",
        _ => Of(operand),
    };

    public string Of(Value value) => value switch
    {
        FieldValue other => Comparable(other.Operand),
        Literal literal => placeholders.TryGetValue(literal, out var sql)
            ? sql
            : placeholders[literal] = parameters.Add(literal.Text, SqlNames.Of(literal.Type), literal.Origin),
        _ => throw new UnreachableException(),
    };

    public string ListOf(IReadOnlyList<Literal> values, DataType type) =>
        parameters.AddList(values.Select(value => value.Text), SqlNames.Of(type), values.Count > 0 ? values[0].Origin.Parent : null);

    /// <summary>The operand's text. Inside JSON, that of a string has no quotes.</summary>
    public string TextOf(Operand operand) => operand switch
    {
        FieldOperand { Field.Path: { JsonSteps: { } steps } path } => $"({Comparable(SourceOf(path))} #>> {StepsOf(steps)})",
        { Type.Conversion.Members: [_, ..] members } =>
            $"(CASE {Of(operand)}"
            + string.Concat(members.Select(member => $" WHEN {SqlNames.Text(member.Stored)} THEN {SqlNames.Text(member.Label)}"))
            + $" ELSE {Of(operand)}::text END COLLATE \"default\")",
        _ => operand.Type.Is("text") || operand.Type.Is("varchar") ? Of(operand) : $"{Of(operand)}::text",
    };

    /// <summary>The alias of the row where a join ends, which adds it to <see cref="From"/>.</summary>
    public string AliasOf(Join? join)
    {
        if (join is null)
        {
            return Alias;
        }

        if (!aliases.TryGetValue(join, out var alias))
        {
            var from = AliasOf(join.Parent);
            aliases[join] = alias = NewAlias(join.Relation.Target);
            joins += RelationSql.Join(join.Relation, from, alias, this);
        }

        return alias;
    }

    /// <summary>The scope of a subquery over a related grid.</summary>
    public SqlScope Inside(Grid related) => new(related, this, enclosingPolicy);

    /// <summary>The scope of a policy's own subquery, and its predicate.</summary>
    public (SqlScope Scope, string Allowed) InsidePolicy(RowPolicy policy)
    {
        var inner = new SqlScope(policy.Grid, this, policy);
        return (inner, ConditionTranslator.Translate(policy.Condition, inner));
    }

    /// <summary>The policy that restricts a grid's rows here. Inside a policy's subquery, that policy's own grid has none.</summary>
    public RowPolicy? PolicyOf(Grid rows)
    {
        if (enclosingPolicy is null)
        {
            return rows.Policy;
        }

        return rows == enclosingPolicy.Grid ? null : enclosingPolicy.Others.GetValueOrDefault(rows.Name);
    }

    /// <summary>
    /// The SQL of a field for a select list. That is computed only for rows that the policy allows, so it needs no guard.
    /// </summary>
    public string ForSelectList(Field field)
    {
        if (field.LabelOf is { } reference)
        {
            labels++;
            return LabelSql.Of(reference, Alias, Inside(reference.Relation.Target));
        }

        return field.Column is null ? Of(new FieldOperand(field)) : RowSource.Cell(Alias, field);
    }

    /// <summary>Writes a predicate that may raise an error, in such a way that it reads no cell of a row that a policy hides.</summary>
    public string Guarded(Func<string> toSql)
    {
        Facts = Facts with { MayOverflow = Facts.MayOverflow || enclosingPolicy is null };
        GuardsAll = true;
        var sql = toSql();
        GuardsAll = false;
        return sql;
    }

    // A policy's own predicates need no guard, since they hold nothing that a caller chose.
    private bool NeedsGuard(OwnedCell cell) => cell.Grid.Policy is not null && (GuardsAll || PolicySql.MayFail(cell.Grid, cell.Field));

    private string Cell(string alias, Field field)
    {
        if (field.Rollup is { } rollup)
        {
            return $"{AliasOf(alias, rollup)}.value";
        }

        if (field.Computation is not null)
        {
            Facts = Facts.WithComputedField(Describe(field));
        }
        else if (grid.Table.Log is not null)
        {
            Facts = Facts.WithColumn(field.Column!);
        }

        return RowSource.Cell(alias, field);
    }

    // A policy or a relation may use a computed field that the caller cannot see, and that must not be named then.
    private string Describe(Field computed) => ReferenceEquals(requested.Fields.Find(computed.Name), computed)
        ? $"the computed field {ErrorText.Quote(computed.Name)}"
        : "a computed field of a rule or a related grid";

    private string AliasOf(string from, Rollup rollup)
    {
        if (!rollups.TryGetValue((from, rollup), out var alias))
        {
            var inner = Inside(rollup.Relation.Target);
            rollups[(from, rollup)] = alias = inner.Alias;
            joins += new RollupSql(rollup, inner).Join(from);
        }

        return alias;
    }

    private string NewAlias(Grid related)
    {
        Related.Add(related);
        return $"r{Related.Count}";
    }

    private OwnedCell SourceOf(FieldPath path) => new(path.Join?.Relation.Target ?? grid, AliasOf(path.Join), path.Source);

    private string StepsOf(string steps) =>
        stepPlaceholders.TryGetValue(steps, out var sql) ? sql : stepPlaceholders[steps] = parameters.AddList(steps.Split('.'), "text");

    private string Local(LocalOperand local)
    {
        var time = Of(local.Timestamp);
        if (local.Timestamp.Type.Kind is FieldType.Timestamptz)
        {
            time = $"({time} AT TIME ZONE {parameters.Add(local.Zone, "text")})";
        }

        return local.Type.Kind is FieldType.Date ? $"{time}::date" : time;
    }

    private sealed record OwnedCell(Grid Grid, string Alias, Field Field) : Operand(Field.Type, Field.IsNullable, Field.Collation);
}
