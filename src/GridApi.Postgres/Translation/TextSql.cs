using System.Text;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using GridApi.Postgres.Sql;

namespace GridApi.Postgres.Translation;

/// <summary>
/// Writes the text operators as SQL, and the comparisons that ignore case or accents. None needs an extension or a new collation.
/// </summary>
internal static class TextSql
{
    // PostgreSQL caches 32 compiled regular expressions. With more in a statement, it would compile each again for every row.
    private const int MaxRegexParameters = 24;
    private const int MaxRegexTextLength = 200;

    // The East Asian scripts, and the wide and narrow forms, start at this code point.
    private const char FirstEastAsian = '\u2e80';

    /// <summary>The operand as text under a deterministic collation, so that it equals only the same characters.</summary>
    public static string Exact(Operand operand, SqlScope scope) => MatchedExpression(operand, TextRules.Exact, scope);

    /// <summary>The expression that <see cref="Match"/> tests, which is what an index for it must hold.</summary>
    public static string MatchedExpression(Operand operand, TextRules rules, SqlScope scope) =>
        FoldSql.Accents(DisplayText.Of(operand, scope) + Collate(CollationOverride(operand, rules, scope)), rules, scope.Text);

    /// <summary>The SQL for <c>contains</c>, <c>startsWith</c>, <c>endsWith</c> or <c>like</c>.</summary>
    public static string Match(TextPredicate predicate, SqlScope scope)
    {
        var (operand, op, value, rules) = predicate;
        if (value is Literal accented && rules.IgnoreAccents)
        {
            value = accented with { Text = TextFolding.Unaccent(accented.Text, rules.FoldsLikeBrowser) };
        }

        var cell = rules.FoldsLikeBrowser && operand.Type.IsNumber
            ? BrowserNumber.ToSql(operand, scope)
            : MatchedExpression(operand, rules, scope);
        if (rules.IgnoreCase is not true || rules.FoldsLikeBrowser || (value is Literal plain && !IgnoreCasePattern.IsNeeded(plain.Text)))
        {
            return $"{cell} {(rules.IgnoreCase is true ? "ILIKE" : "LIKE")} {LikePattern(op, value, rules, scope)}";
        }

        if (value is Literal { Text.Length: <= MaxRegexTextLength } text
            && scope.Text.WorksOnCharacters && scope.Parameters.All.Count < MaxRegexParameters)
        {
            var match = $"{cell} ~ {scope.Of(text with { Text = IgnoreCasePattern.Of(text.Text, op, scope.Text) })}";

            // From PostgreSQL 18 a trigram index of an ICU database holds İ as two characters, which only ILIKE looks up.
            return text.Text.Contains('İ', StringComparison.Ordinal)
                ? $"({match} OR {cell} ILIKE {LikePattern(op, text, rules, scope)})"
                : match;
        }

        var pattern = LikePattern(op, value, rules, scope) + Collate(CollationOverride(operand, rules, scope) ?? operand.Collation);
        return $"{FoldSql.Case(cell, rules, scope.Text)} LIKE {FoldSql.Case(pattern, rules, scope.Text)}";
    }

    public static string Compare(Comparison comparison, SqlScope scope)
    {
        var (operand, op, value, rules) = comparison;
        rules = WithDefaultCase(rules, operand);
        if (op is Op.Eq && rules is { IgnoreCase: true, IgnoreAccents: true })
        {
            return EqualsIgnoringCaseAndAccents(
                rules,
                [value],
                scope,
                icu => PrimaryEquals(DisplayText.Of(operand, scope), AsText(value, scope), icu),
                () => Match(new(operand, Op.Eq, value, TextRules.IgnoringCaseAndAccents), scope));
        }

        // A trigram index serves a pattern, but not lower().
        if (op is Op.Eq && rules.IgnoreCase is true)
        {
            return Match(new(operand, Op.Eq, value, rules), scope);
        }

        if (operand.Type.Kind is FieldType.Enum && rules is { IgnoreCase: false, IgnoreAccents: false })
        {
            return ScalarSql.Compare(comparison, scope, negated: false);
        }

        return $"{Folded(operand, rules, scope)} {ScalarSql.Symbol(op)} {FoldValue(operand, AsText(value, scope), rules, scope)}";
    }

    /// <summary>
    /// Compares with a text that has a character which the database's encoding lacks. The part before that character is compared under
    /// the collation, and the rest by code points.
    /// </summary>
    public static string Compare(UnencodableComparison comparison, SqlScope scope)
    {
        var (operand, op, value, rules) = comparison.Start;
        rules = WithDefaultCase(rules, operand);
        var cell = Folded(operand, rules, scope);
        var start = FoldValue(operand, AsText(value, scope), rules, scope);
        var restText = rules.IgnoreCase is true ? TextFolding.FoldCase(comparison.Rest) : comparison.Rest;
        var rest = scope.Parameters.Add(@"\x" + Convert.ToHexString(Encoding.UTF8.GetBytes(restText)), "bytea");
        return $"CASE WHEN starts_with({cell}, {start}) " +
            $"THEN convert_to(substr({cell}, length({start}) + 1), 'UTF8') {ScalarSql.Symbol(op)} {rest} " +
            $"ELSE {Compare(comparison.Start, scope)} END";
    }

    public static string InList(ListPredicate predicate, SqlScope scope)
    {
        var operand = predicate.Operand;
        if (predicate.Values is [var only])
        {
            return Compare(new Comparison(operand, Op.Eq, only, predicate.Rules), scope);
        }

        var rules = WithDefaultCase(predicate.Rules, operand);
        var list = scope.ListOf(predicate.Values, DataType.Text);
        string InFolded(TextRules by) =>
            $"{Folded(operand, by, scope)} IN (SELECT {FoldValue(operand, "v.value", by, scope)} FROM unnest({list}) AS v(value))";
        string InPrimary(Collation icu) =>
            $"EXISTS (SELECT FROM unnest({list}) AS v(value) WHERE {PrimaryEquals(DisplayText.Of(operand, scope), "v.value", icu)})";

        return rules switch
        {
            { IgnoreCase: true, IgnoreAccents: true } =>
                EqualsIgnoringCaseAndAccents(rules, predicate.Values, scope, InPrimary, () => InFolded(TextRules.IgnoringCaseAndAccents)),
            { IgnoreCase: false, IgnoreAccents: false } => $"{Exact(operand, scope)} = ANY({list})",
            _ => InFolded(rules),
        };
    }

    private static TextRules WithDefaultCase(TextRules rules, Operand operand) =>
        rules with { IgnoreCase = rules.IgnoreCase ?? operand.Type.Name == "citext" };

    /// <summary>
    /// Equality that ignores case and accents. A browser's dialect compares at ICU's primary strength, as <c>localeCompare</c> does. The
    /// canonical filter folds both sides as the text operators do, and adds ICU only to equate hiragana with katakana, and wide with
    /// narrow forms.
    /// </summary>
    private static string EqualsIgnoringCaseAndAccents(
        TextRules rules, IEnumerable<Value> values, SqlScope scope, Func<Collation, string> primary, Func<string> folded)
    {
        if (scope.Text is not { Charset: null, Unicode: { } icu })
        {
            return folded();
        }

        if (rules.FoldsLikeBrowser)
        {
            return primary(icu);
        }

        var hasEastAsian = values.OfType<Literal>().Any(value => value.Text.Any(character => character >= FirstEastAsian));
        return hasEastAsian ? $"({folded()} OR {primary(icu)})" : folded();
    }

    // Equality at ICU's primary strength (base letters only). U+FFFE sorts below every character there, so a < b || U+FFFE holds exactly
    // when a is not greater than b at that strength.
    private static string PrimaryEquals(string a, string b, Collation icu) =>
        $"({a}{Collate(icu)} < {b} || chr(65534) AND {b}{Collate(icu)} < {a} || chr(65534))";

    private static string Folded(Operand operand, TextRules rules, SqlScope scope) =>
        FoldSql.Case(MatchedExpression(operand, rules, scope), rules, scope.Text);

    /// <summary>Folds a value just as the operand is folded.</summary>
    private static string FoldValue(Operand operand, string value, TextRules rules, SqlScope scope) => FoldSql.Case(
        FoldSql.Accents(value, rules, scope.Text) + Collate(CollationOverride(operand, rules, scope) ?? operand.Collation),
        rules,
        scope.Text);

    /// <summary>
    /// The pattern for LIKE. The caller has already removed a literal's accents; those of another field are removed here.
    /// </summary>
    private static string LikePattern(Op op, Value value, TextRules rules, SqlScope scope)
    {
        var before = op is Op.Contains or Op.EndsWith ? "%" : "";
        var after = op is Op.Contains or Op.StartsWith ? "%" : "";
        return value is Literal text
            ? scope.Of(text with { Text = op is Op.Like ? EscapeBackslashes(text.Text) : before + Escape(text.Text) + after })
            : FoldSql.Accents($"('{before}' || {EscapeInSql(AsText(value, scope), op is Op.Like)} || '{after}')", rules, scope.Text);
    }

    /// <summary>
    /// The collation to use in place of the operand's own, or null if that is suitable. Naming one loses the column's indexes.
    /// </summary>
    private static Collation? CollationOverride(Operand operand, TextRules rules, SqlScope scope)
    {
        var collation = operand.Collation ?? scope.Text.Default;
        var isSuitable = collation.IsDeterministic && (collation.FoldsCase || rules.IgnoreCase is not true);
        return isSuitable ? null : scope.Text.Unicode ?? scope.Text.Default;
    }

    private static string Collate(Collation? collation) => collation is null ? "" : $" COLLATE {SqlNames.Of(collation)}";

    // Another field is given the default collation, so that it cannot conflict with the operand's.
    private static string AsText(Value value, SqlScope scope) => value is FieldValue other
        ? $"(SELECT {DisplayText.Of(other.Operand, scope)} COLLATE \"default\")"
        : scope.Of((Literal)value with { Type = DataType.Text });

    private static string Escape(string text) =>
        EscapeBackslashes(text).Replace("%", @"\%", StringComparison.Ordinal).Replace("_", @"\_", StringComparison.Ordinal);

    // In a like pattern only % and _ are special.
    private static string EscapeBackslashes(string text) => text.Replace(@"\", @"\\", StringComparison.Ordinal);

    private static string EscapeInSql(string text, bool isPattern) =>
        $@"regexp_replace({text}, E'[\\\\{(isPattern ? "" : "%_")}]', E'\\\\\\&', 'g')";
}
