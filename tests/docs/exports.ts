const FILES = "chmod chmodSync chmodTree chmodTreeSync copyMode copyModeSync readMode readModeSync umask";

// Whatever is exported is released: add to these lists on purpose, and take from them only with an upgrade step.
export const EXPORTS = {
  "": `Crud Mode ModebitsError Rights Special assertLayout bigFlagsFromEnum compareLayouts defineBigFields
    defineBigFlags defineFields defineFlags defineHierarchy flagsFromEnum fromForm layoutOf modeSchema remap schemaOf
    toForm applyOverrides explainOverrides`,
  "/fs": `${FILES} defaultAdapter explainAccess explainAccessSync scanTree scanTreeSync
    explainAction explainMode groupName quotePath userName`,
  "/rules": `checkTree checkTreeSync compileRules fixTree fixTreeSync loadRules restoreModes restoreModesSync saveModes
    saveModesSync checkGit fixGit checkArchive fixArchive findRepository findRules initRules loadManifest scanArchive
    explainInArchive`,
  "/mini": "defineFlags",
  "/zod": "zodFlags zodMode",
  "/mongodb": "flagField",
  "/sql": "flagColumn",
  "/drizzle": `add at constraint decode equals excluded expand fromBooleans has hasAny hasNone intersectionOfRows isEmpty
    mysqlFlags pgFlags remap remove revoke set sqliteFlags toggle unionOfRows applyOverrides toNames fromNames
    generatedColumn`,
  "/kysely": "kyselyFlags",
  "/fp": "pipeable pipeableMode",
  "/fp/fs": FILES,
  "/testing": "arbitraryExpression arbitraryFields arbitraryFlags arbitraryMode",
};

export const TYPES = {
  "": `AnyDefinition ApplyContext DefineOptions Definition ErrorCode FileType FlagSpec Flags FlagsOf Input Layout
    LayoutChange Member ModeDefinition ModeName ModeParts ModeStyle NameOf NotDecimal OfferOptions Patch ReadOptions
    RemapOptions Schema SchemaIssue StatLike TextStyle
    AnyFields FieldSpec Fields FieldsOf FieldsOptions FieldsSpec Hierarchy Implications Packed BitsOptions
    ChangeOptions FlagPatch FormInput HierarchyMembers Override OverrideExplanation OverrideOptions`,
  "/fs": `Adapter AdapterOptions Change ChmodOptions Descriptors FileError FileStat ModeChange PathInput ReadModeOptions
    SystemPath TreeChange TreeEntry TreeError TreeOptions TreeResult
    AccessExplanation AccessOptions AccessStep AclEntry FileInput ScanOptions
    ActionExplanation ActionOptions ModeExplanation Remedy EntryChange Owners OwnersChange`,
  "/rules": `Difference RestoreOptions RestoreResult Rule RulePattern RulesConfig RulesOptions RulesResult SaveOptions
    ContentKind RulesEntry Warning GitOptions ArchiveOptions FixArchiveOptions
    CheckChoices CheckName ArchiveInput AuditOptions AuditResult Counts FindOptions FoundRules InitException InitResult Problem ScanArchiveOptions
    ArchiveExplanation ArchiveResult ExplainArchiveOptions`,
  "/mini": "Definition Flags FlagsOf Input NameOf",
  "/mongodb": "FieldOptions FlagField",
  "/sql": "Cell ColumnOptions ColumnType DialectName FlagColumn FlagOperand GeneratedOptions",
  "/drizzle": `DrizzleCell DrizzleColumn DrizzleCondition DrizzleConfig DrizzleExpression DrizzleInput DrizzleOptions
    DrizzleUpdate FlagSql`,
  "/kysely": "FlagCell FlagExpression FlagRef KyselyFlags",
  "/fp": "Pipeable PipeableMode",
  "/fp/fs": "Failure TreeFailure",
};
