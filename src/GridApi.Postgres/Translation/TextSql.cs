using GridApi.Core.Binding;
using GridApi.Core.Binding.Values;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>The text operators, and comparisons that ignore case or accents. None needs an extension or a new collation.</summary>
internal static class TextSql
{
    /// <summary>The operand as text that equals only the same characters.</summary>
    public static string Exact(Operand operand, SqlScope scope) => Prepare(operand, new(false, false), scope, Place.Root);

    /// <summary>The expression that <see cref="Match"/> tests, which is what an index for it must hold.</summary>
    public static string Matched(Operand operand, TextRules rules, SqlScope scope) => Prepare(operand, rules, scope, Place.Root);

    public static string Match(TextTest test, SqlScope scope)
    {
        var origin = Origin(test.Value);
        var (before, after) = (test.Op is Op.Contains or Op.EndsWith ? "%" : "", test.Op is Op.Contains or Op.StartsWith ? "%" : "");
        var pattern = test.Value switch
        {
            Literal text => scope.Of(text with { Text = test.Op is Op.Like ? Pattern(text.Text) : before + Escape(text.Text) + after }),
            var other => $"('{before}' || {EscapeInSql(AsText(other, scope), test.Op is Op.Like)} || '{after}')",
        };
        var like = test.Rules.IgnoreCase is true ? "ILIKE" : "LIKE";
        return $"{Prepare(test.Operand, test.Rules, scope, origin)} {like} {Unaccent(pattern, test.Rules, scope, origin)}";
    }

    public static string Compare(Comparison comparison, SqlScope scope)
    {
        var (operand, op, value, rules) = comparison;
        rules = Settle(rules, operand);
        var origin = Origin(value);
        if (op is Op.Eq && rules is { IgnoreCase: true, IgnoreAccents: true })
        {
            return PrimaryEquals(scope.TextOf(operand), AsText(value, scope), scope, origin);
        }

        // A trigram index serves ILIKE, but not lower().
        if (op is Op.Eq && rules.IgnoreCase is true)
        {
            return Match(new(operand, Op.Eq, value, rules), scope);
        }

        if (operand.Type.Kind is FieldType.Enum && rules is { IgnoreCase: false, IgnoreAccents: false })
        {
            return ScalarSql.Compare(comparison, scope, negated: false);
        }

        var cell = Lower(Prepare(operand, rules, scope, origin), rules);
        return $"{cell} {ScalarSql.Symbol(op)} {FoldLike(operand, AsText(value, scope), rules, scope, origin)}";
    }

    public static string InList(ListTest test, SqlScope scope)
    {
        if (test.Values is [var only])
        {
            return Compare(new(test.Operand, Op.Eq, only, test.Rules), scope);
        }

        var rules = Settle(test.Rules, test.Operand);
        var origin = test.Values[0].Origin.Parent;
        var list = scope.ListOf(test.Values, DataType.Text);
        if (rules is { IgnoreCase: true, IgnoreAccents: true })
        {
            var equals = PrimaryEquals(scope.TextOf(test.Operand), "v.value", scope, origin);
            return $"EXISTS (SELECT FROM unnest({list}) AS v(value) WHERE {equals})";
        }

        var cell = Lower(Prepare(test.Operand, rules, scope, origin), rules);
        return rules is { IgnoreCase: false, IgnoreAccents: false }
            ? $"{cell} = ANY({list})"
            : $"{cell} IN (SELECT {FoldLike(test.Operand, "v.value", rules, scope, origin)} FROM unnest({list}) AS v(value))";
    }

    private static TextRules Settle(TextRules rules, Operand operand) =>
        rules with { IgnoreCase = rules.IgnoreCase ?? operand.Type.Name == "citext" };

    // U+FFFE sorts below every character at ICU's primary strength, so a text is below another with it appended exactly
    // when it is not greater at that strength.
    private static string PrimaryEquals(string a, string b, SqlScope scope, Place origin)
    {
        var icu = SqlNames.Of(scope.Text is { IsUtf8: true, Unicode: { } unicode } ? unicode : throw Unsupported(origin));
        return $"({a} COLLATE {icu} < {b} || chr(65534) AND {b} COLLATE {icu} < {a} || chr(65534))";
    }

    private static string Prepare(Operand operand, TextRules rules, SqlScope scope, Place origin) =>
        Unaccent(scope.TextOf(operand) + Collate(Needed(operand, rules, scope)), rules, scope, origin);

    /// <summary>Folds a value just as the operand is folded.</summary>
    private static string FoldLike(Operand operand, string value, TextRules rules, SqlScope scope, Place origin) =>
        Lower(Unaccent(value, rules, scope, origin) + Collate(Needed(operand, rules, scope) ?? operand.Collation), rules);

    /// <summary>Another collation, where the operand's own would not do. Naming one loses the column's indexes.</summary>
    private static Collation? Needed(Operand operand, TextRules rules, SqlScope scope)
    {
        var own = operand.Collation ?? scope.Text.Default;
        var suits = own.IsDeterministic && (own.FoldsCase || rules.IgnoreCase is not true);
        return suits ? null : scope.Text.Unicode ?? scope.Text.Default;
    }

    private static string Collate(Collation? collation) => collation is null ? "" : $" COLLATE {SqlNames.Of(collation)}";

    private static string Lower(string text, TextRules rules) => rules.IgnoreCase is true ? $"lower({text})" : text;

    // Composing again keeps a Hangul syllable one character, for _ and for the ends of a match.
    private static string Unaccent(string text, TextRules rules, SqlScope scope, Place origin) =>
        !rules.IgnoreAccents ? text
        : scope.Text.IsUtf8 ? $@"normalize(regexp_replace(normalize({text}, NFD), E'[\\u0300-\\u036f]', '', 'g'), NFC)"
        : throw Unsupported(origin);

    // The other field gives up its collation, so that two never conflict.
    private static string AsText(Value value, SqlScope scope) => value is FieldValue other
        ? $"(SELECT {scope.TextOf(other.Operand)} COLLATE \"default\")"
        : scope.Of((Literal)value with { Type = DataType.Text });

    private static Place Origin(Value value) => value is FieldValue other ? other.Origin : ((Literal)value).Origin;

    private static string Escape(string text) =>
        Pattern(text).Replace("%", @"\%", StringComparison.Ordinal).Replace("_", @"\_", StringComparison.Ordinal);

    // In a like pattern only % and _ are special.
    private static string Pattern(string text) => text.Replace(@"\", @"\\", StringComparison.Ordinal);

    private static string EscapeInSql(string text, bool isPattern) =>
        $@"regexp_replace({text}, E'[\\\\{(isPattern ? "" : "%_")}]', E'\\\\\\&', 'g')";

    private static RequestException Unsupported(Place origin) => RequestException.Invalid(
        origin, "Ignoring accents needs a UTF-8 database with ICU, and this is none. Send \"ignoreAccents\": false.");
}
