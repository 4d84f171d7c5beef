using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Windfall.Tables;

namespace Windfall.Formats.Documents;

/// <summary>Turns a table of keys into a JSON Schema (draft 7). Cases and the matrix point to the file's own keys.</summary>
internal static partial class KeySchema
{
    public static JsonObject OfFile(string title, TableType keys)
    {
        var properties = Properties(keys, isWhole: false);
        properties["case"] = Cases(keys);
        properties["matrix"] = Matrix(keys);
        if (keys.Keys.Contains(Variations.Sensitivity))
            properties[Variations.Sensitivity.Name] = Described(Variations.Sensitivity, AnyOf(Reference("#/properties/matrix")));
        var schema = Closed(properties);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", title);
        return schema;
    }

    /// <param name="isWhole">True inside a list. Tables outside merge, so that a case or the matrix may bring a required key.</param>
    private static JsonObject Of(KeyType type, bool isWhole) => type.Plain switch
    {
        TextType => new() { ["type"] = new JsonArray("string", "number"), ["minLength"] = 1 },
        FlagType => new() { ["type"] = "boolean" },
        NumberType number => Number(number),
        ChoiceType choice => new() { ["enum"] = Strings(choice.Words) },
        ListType list => new() { ["type"] = "array", ["items"] = Of(list.Item, isWhole: true) },
        MapType map => new() { ["type"] = "object", ["additionalProperties"] = Of(map.Item, isWhole) },
        EitherType either => AnyOf([.. either.Types.Select(one => Of(one, isWhole))]),
        TableType table =>
            Closed(Properties(table, isWhole), [.. table.Keys.Where(key => isWhole && key.Required).Select(key => key.Name)]),
        _ when type == KeyType.Anything => [],
        _ => throw new NotSupportedException($"{type.GetType().Name} must override {nameof(KeyType.Plain)}."),
    };

    private static JsonObject Number(NumberType number)
    {
        var schema = new JsonObject { ["type"] = number.Whole ? "integer" : "number" };
        if (number.Bounds.Min > -Bounds.Huge)
            schema[number.Bounds.ExcludesMin ? "exclusiveMinimum" : "minimum"] = number.Bounds.Min;
        if (number.Bounds.Max < Bounds.Huge)
            schema["maximum"] = number.Bounds.Max;
        return schema;
    }

    private static JsonObject Properties(TableType table, bool isWhole) => ByName(table, key =>
    {
        var schema = Described(key, Of(key.Type, isWhole));
        if (key.DefaultNode(new Place("")) is ValueNode usual)
            schema["default"] = usual.ToJson();
        return schema;
    });

    private static JsonObject Cases(TableType keys)
    {
        var properties = ByName(keys, key => ListChanges.ItemOf(keys, key.Name) is null
            ? Reference($"#/properties/{key.Name}")
            : AnyOf(Reference($"#/properties/{key.Name}"), new JsonObject { ["type"] = "object" }));
        properties.Insert(0, "name", Described("The case's name.", Of(KeyType.Text, isWhole: true)));
        var list = new JsonObject { ["type"] = "array", ["items"] = Closed(properties, "name") };
        return Described("Cases, each with the keys in which it differs.", list);
    }

    // A key of the matrix may be written a.b or "a.b". Below a user's own name, its values are not checked.
    private static JsonObject Matrix(TableType keys)
    {
        var (properties, named) = (ByName(keys, key => Axis(key, "#")), new JsonObject());
        AddQuoted(keys, "", "#");
        var schema = Described("Keys with lists of values. Every combination is a case.", Closed(properties));
        schema["patternProperties"] = named;
        return schema;

        void AddQuoted(TableType table, string prefix, string pointer)
        {
            foreach (var key in table.Keys)
            {
                if (prefix != "")
                    properties[prefix + key.Name] = Axis(key, pointer);
                if (key.Type is TableType inner)
                    AddQuoted(inner, $"{prefix}{key.Name}.", $"{pointer}/properties/{key.Name}");
                else if (HoldsTable(key.Type))
                    named[$"^{Regex.Escape($"{prefix}{key.Name}.")}"] = new JsonObject { ["type"] = new JsonArray("array", "object") };
            }
        }
    }

    /// <param name="parent">The JSON pointer to the schema of the key's table.</param>
    private static JsonObject Axis(Key key, string parent)
    {
        var pointer = $"{parent}/properties/{key.Name}";
        var values = new JsonObject { ["type"] = "array", ["minItems"] = 1, ["items"] = Reference(pointer) };
        return Described(key, key.Type switch
        {
            TableType table => AnyOf(Closed(ByName(table, inner => Axis(inner, pointer))), values),
            var type when HoldsTable(type) => AnyOf(new JsonObject { ["type"] = "object" }, values),
            _ => values,
        });
    }

    private static bool HoldsTable(KeyType type) =>
        type is TableType or MapType or ListType { Item: TableType }
        || (type is EitherType either && Array.Exists(either.Types, HoldsTable));

    private static JsonObject ByName(TableType table, Func<Key, JsonObject> schema) =>
        new(table.Keys.Select(key => KeyValuePair.Create(key.Name, (JsonNode?)schema(key))));

    private static JsonObject Closed(JsonObject properties, params string[] required)
    {
        var schema = new JsonObject { ["type"] = "object", ["additionalProperties"] = false, ["properties"] = properties };
        if (required.Length > 0)
            schema["required"] = Strings(required);
        return schema;
    }

    // Links into the manual lead nowhere from an editor.
    private static JsonObject Described(Key key, JsonObject schema) => Described(
        Link().Replace(key.Meaning, "$1") + (key.Unit == "" ? "" : $" Unit: {key.Unit}.") + (key.Required ? " Required." : ""), schema);

    private static JsonObject Described(string description, JsonObject schema)
    {
        schema.Insert(0, "description", description);
        return schema;
    }

    private static JsonObject AnyOf(params JsonNode[] schemas) => new() { ["anyOf"] = new JsonArray(schemas) };

    private static JsonObject Reference(string pointer) => new() { ["$ref"] = pointer };

    private static JsonArray Strings(string[] words) => [.. words.Select(word => (JsonNode)word)];

    [GeneratedRegex(@"\[([^\]]+)\]\([^)]+\)")]
    private static partial Regex Link();
}
