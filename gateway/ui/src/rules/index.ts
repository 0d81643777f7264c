import "./rules.css";

export { ConditionBuilder } from "./ConditionBuilder";
export { PreviewPanel } from "./PreviewPanel";
export { SchemaEditor } from "./SchemaEditor";
export { SchemaFields } from "./SchemaFields";
export { TestPanel } from "./TestPanel";
export { TransformEditor } from "./TransformEditor";
export { useSecretNames } from "./completion";
export type { Sample } from "./sample";
