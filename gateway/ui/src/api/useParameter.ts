import { useSearchParams } from "react-router";

/** One parameter of the page's URL, which is left out while it has its usual value. */
export function useParameter(name: string, usual = ""): [string, (value: string) => void] {
  const [parameters, setParameters] = useSearchParams();
  const set = (value: string) => {
    const next = new URLSearchParams(location.search);
    if (value === usual) next.delete(name);
    else next.set(name, value);
    setParameters(next, { replace: true });
  };
  return [parameters.get(name) ?? usual, set];
}
